/* It comes before every file. The C library still has `gets`, but no longer declares it. */
#ifdef __cplusplus
extern "C" char *gets(char *);
#endif
