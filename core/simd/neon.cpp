// The kernels compiled for NEON, which every 64-bit ARM processor has.
#include "kernels.h"

#if defined(__aarch64__)

#include <arm_neon.h>

#include <algorithm>
#include <cstring>
#include <utility>

#include "neon_vector.h"
#include "neon_ints.h"
#include "all_kernels.h"

const cyblast::Kernels* cyblast::neon_kernels() { return &ALL_KERNELS; }

#else

const cyblast::Kernels* cyblast::neon_kernels() { return nullptr; }

#endif
