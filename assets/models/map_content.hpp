#pragma once

#include "assets/map_names.hpp"

// What a map's texels tell that its name does not.

namespace wavetex {

/// Whether a normal map follows DirectX's convention. False if its texels do not tell.
[[nodiscard]] bool has_green_down(ImageView normals);

/// The channel that holds a map of one number: red, unless it is laid out as glTF packs its maps.
[[nodiscard]] int telling_channel(MapKind kind, ImageView image);

/// Whether a channel is nearly everywhere close to 0 or to 255, as a cut-out's opacity is.
[[nodiscard]] bool is_two_valued(ImageView image, int channel);

}  // namespace wavetex
