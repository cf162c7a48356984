#pragma once

#include <functional>

#include "wavetex/image.hpp"

// Generated pictures for the scenes that load many. The functions may be called from any thread.

namespace wavetex::assets {

/// The frames of a looping equirectangular video: a lake among hills, with balloons circling it.
[[nodiscard]] std::function<Image(int frame)> panorama_frames(Extent size, int count);

/// A series of that many posters: ranges of hills, as the light goes from one dawn to the next.
[[nodiscard]] std::function<Image(int index)> gallery_posters(Extent size, int count);

/// Any number of different textures that tile.
[[nodiscard]] std::function<Image(int index)> corridor_textures(Extent size);

}  // namespace wavetex::assets
