// A few loops are compiled twice: for any processor, and for one with AVX2.
#pragma once

#include <cstdlib>

#ifdef __x86_64__
#define MOLGEN_AVX2 [[gnu::target("avx2,bmi,bmi2,popcnt")]]
#else
#define MOLGEN_AVX2
#endif

namespace molgen {

// False also if the environment sets MOLGEN_PORTABLE, which lets a test compare the two ways. It is
// read on loading, since later a thread might change the environment meanwhile.
inline const bool kHasAvx2 = [] {
#ifdef __x86_64__
    __builtin_cpu_init();
    return !std::getenv("MOLGEN_PORTABLE") && __builtin_cpu_supports("avx2") &&
           __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
#else
    return false;
#endif
}();

}  // namespace molgen
