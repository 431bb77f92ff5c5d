/* What is running: the library's version, and the BLAS beneath it. */
#ifndef CDPP_LIBRARY_H
#define CDPP_LIBRARY_H

#include "api.h"

CDPP_BEGIN_DECLARATIONS

#define CDPP_VERSION_MAJOR 1
#define CDPP_VERSION_MINOR 2
#define CDPP_VERSION_PATCH 0

/** The running library's version, such as "1.2.0". The text is static. */
CDPP_API const char *cdpp_version(void);

/** The BLAS that is running, as it describes itself ("OpenBLAS 0.3.21 ..."), or "generic" for one
 * that does not. The text is static. */
CDPP_API const char *cdpp_blas_name(void);

/** The CPU kernels that OpenBLAS chose ("Haswell", "Prescott"), or "unknown" for another BLAS. The
 * text is static. */
CDPP_API const char *cdpp_blas_kernels(void);

/** The number of threads that BLAS uses in one call; 1 for a BLAS that does not say. While it is
 * above 1, or OpenBLAS is its serial build, the library starts no threads of its own. */
CDPP_API size_t cdpp_blas_threads(void);

CDPP_END_DECLARATIONS

#endif
