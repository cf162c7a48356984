#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "wavetex/texture.hpp"

// KTX 2 files of Basis Universal, written field by field from the specifications.

namespace wavetex::testing {

struct MadeKtx2 {
  Extent size{16, 16};
  std::uint32_t layers = 0;
  std::uint32_t faces = 1;
  std::uint32_t scheme = 0;
  std::uint8_t model = 166;
  std::vector<std::uint8_t> channels{0};
  ColourSpace colour_space = ColourSpace::linear;
  std::string swizzle{};

  [[nodiscard]] Bytes with(const std::vector<Bytes>& levels, const Bytes& global_data = {}) const;
};

/// Random codebooks, and slices that use every kind of prediction, run and history.
struct MadeEtc1s {
  MadeKtx2 header{.scheme = 1, .model = 163};
  int levels = 1;
  bool grey_endpoints = false;
  bool raw_selectors = false;
  int history_size = 8;
  /// Of every image but the first.
  std::uint32_t flags = 0;
  int seed = 0;

  struct Result {
    Bytes file;
    /// By image and level: the colour slice, with the second slice's green as alpha.
    std::vector<std::vector<Image>> stored;
  };
  [[nodiscard]] Result make() const;
};

/// Every format with no encoder, and its variants.
[[nodiscard]] const std::vector<std::string>& decode_only_variants();
/// A texture of random blocks in one of those.
[[nodiscard]] Texture random_texture(const Spec& spec, Extent size, bool mips = false, int seed = 0);

}  // namespace wavetex::testing
