#pragma once

#include <functional>

#include "wavetex/image.hpp"

// Generated pictures for the scenes that load many. The functions may be called from any thread.

namespace wavetex::assets {

/// The frames of a looping equirectangular video: a lake among hills, with balloons circling it.
[[nodiscard]] std::function<Image(int frame)> panorama_frames(Extent size, int count);

/// Any number of different textures.
[[nodiscard]] std::function<Image(int index)> gallery_textures(Extent size);

}  // namespace wavetex::assets
