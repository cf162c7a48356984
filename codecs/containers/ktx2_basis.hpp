#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "codecs/containers/set_builder.hpp"

// Basis Universal in KTX 2. Vulkan has no number for it, so the data format descriptor names it. UASTC's
// levels are blocks like any others. ETC1S is supercompressed by BasisLZ, whose global data holds the
// codebooks, and where in its level each image's slices are.

namespace wavetex {

[[nodiscard]] bool is_basis(const Spec& spec);
[[nodiscard]] bool needs_basis_lz(const Spec& spec);

/// Throws Error{unsupported} for any other colour model, with its name where that is known.
[[nodiscard]] PixelFormat basis_format(ByteSpan descriptor);

/// Gives the builder every level of its picked images.
void read_basis_lz(ByteSpan global_data, std::span<const ByteSpan> levels, SetBuilder& builder);

struct BasisLzData {
  Bytes global_data;
  std::vector<Bytes> levels;
};

/// Throws Error{unsupported} unless the images have the same codebooks.
[[nodiscard]] BasisLzData write_basis_lz(const SetView& set);

}  // namespace wavetex
