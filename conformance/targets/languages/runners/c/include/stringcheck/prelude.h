/* What LeetCode and its like put before a solution. */
#ifdef __cplusplus
#include <bits/stdc++.h>
using namespace std;
#else
#include <assert.h>
#include <ctype.h>
#include <limits.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#endif
