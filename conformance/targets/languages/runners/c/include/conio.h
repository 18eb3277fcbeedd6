/* Stands in for the console of DOS and Windows, where a program waits for a key before it ends. */
#pragma once
static inline int getch(void) { return '\r'; }
static inline int getche(void) { return '\r'; }
static inline int _getch(void) { return '\r'; }
static inline void clrscr(void) {}
