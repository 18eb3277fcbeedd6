"""Text indexes: built once from a text, then asked to `locate` or `count` many patterns.

No symbol is reserved: where a structure needs an end mark, it is a value that is no symbol.
"""
