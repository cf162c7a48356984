#pragma once

#include "renderer/samplers/wavelet_records.hpp"

namespace wavetex::wavelet {

/// The positions `first` to `last` along an axis.
struct Range {
  int first = 0;
  int last = 0;
};

/// The coefficients of one band that a sample needs, counted from `origin<level>`.
struct BandWindow {
  const Band* band = nullptr;
  BandPlace place;
  Range across;
  Range down;
  /// GLSL for the band's scale and endpoint tables.
  std::string scale;
  std::array<std::string, 2> tables;
};

/// The variable that `window_loop` leaves a coefficient in.
[[nodiscard]] std::string coefficient_name(const Band& band, int x, int y);

/// GLSL that reads the windows of one level's bands. It visits each block that they touch once, which
/// at the coarser levels is nearly always a single block.
[[nodiscard]] std::string window_loop(const RecordArray& array, const std::vector<BandWindow>& windows);

}  // namespace wavetex::wavelet
