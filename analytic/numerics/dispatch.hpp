#pragma once

#include <cstddef>
#include <cstring>

// Compiles a function twice and picks at run time, so that one binary is fast where it can be and runs
// anywhere. Neither version fuses multiplications, so both give the same digits.
// Clang 19 fails to emit the constructors that such a function calls, so it gets the plain version alone.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__SANITIZE_THREAD__) && !defined(__clang__)
#define MCQN_VECTOR_CLONES __attribute__((target_clones("avx2", "default")))
#else
#define MCQN_VECTOR_CLONES
#endif

namespace mcqn::analytic {

inline constexpr std::size_t lanes = 4;
/// Loaded and stored with std::memcpy, which needs no alignment.
using Pack = double __attribute__((vector_size(lanes * sizeof(double))));

}  // namespace mcqn::analytic
