#pragma once

#include <array>
#include <string>
#include <vector>

#include "wavetex/texture.hpp"

// What an OpenEXR file's headers say, and which of its channels make a picture. None of it needs the library,
// which takes memory on a header's word.

namespace wavetex::exr {

/// Throws unless every attribute lies within the file, and every part within the size limits.
void check_headers(ByteSpan file);

struct ChannelChoice {
  /// Empty for the channels that have no dot in their names.
  std::string layer;
  /// The full names of red, green, blue and alpha, each empty if there is none. Grey is red alone.
  std::array<std::string, 4> names;
  /// Whether red is luminance, and has the two channels of chroma beside it.
  bool has_chroma = false;
  /// Of several parts, the one with the highest is opened. 0 if there is no channel.
  int rank = 0;
  /// The other layers, and the other channels of this one.
  std::vector<std::string> left_out;
};

/// Prefers colour to anything else, and then the layer with no name, and one that renderers give their
/// result.
[[nodiscard]] ChannelChoice choose_channels(const std::vector<std::string>& names);

}  // namespace wavetex::exr
