"""What C and C++ share: types, declarations, glue and builds."""
