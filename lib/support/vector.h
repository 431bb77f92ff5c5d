/* Vector code that is chosen at run time. */
#ifndef DPP_SUPPORT_VECTOR_H
#define DPP_SUPPORT_VECTOR_H

#include <limits.h> /* for __GLIBC__ */

/* Compiles a function for AVX2 as well, and lets the loader choose. Without fused multiply-adds,
 * both versions round alike. */
#if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__) &&       \
    !defined(__SANITIZE_THREAD__)
#define VECTORISED __attribute__((target_clones("avx2", "default"), flatten))
#else
#define VECTORISED
#endif

#endif
