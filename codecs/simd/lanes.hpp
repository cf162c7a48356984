#pragma once

#include <functional>
#include <string_view>

namespace wavetex::simd {

/// The widest vector. Buffers that kernels read or write are padded to a multiple of it.
inline constexpr int max_lanes = 16;

/// Runs `work` once with each instruction set that this processor and this build share.
/// No other thread may encode or decode meanwhile.
void for_each_instruction_set(const std::function<void(std::string_view name)>& work);

}  // namespace wavetex::simd
