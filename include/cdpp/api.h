/* What every public header needs: linkage and visibility. */
#ifndef CDPP_API_H
#define CDPP_API_H

#include <stddef.h>
#include <stdint.h>

/* A host that compiles the sources into itself may define this as nothing, to export none of them.
 */
#ifndef CDPP_API
#if defined(__GNUC__)
#define CDPP_API __attribute__((visibility("default")))
#else
#define CDPP_API
#endif
#endif

#ifdef __cplusplus
#define CDPP_BEGIN_DECLARATIONS extern "C" {
#define CDPP_END_DECLARATIONS }
#else
#define CDPP_BEGIN_DECLARATIONS
#define CDPP_END_DECLARATIONS
#endif

#endif
