#pragma once

#include "wavetex/image.hpp"

// Generated pictures of the kind that programs draw: text, gradients and flat colour.

namespace wavetex::assets {

/// The rows from `top` on of an endless page.
[[nodiscard]] Image webpage(Extent size, int top);

/// The widgets of screen 0 or 1 of an application, transparent where its wallpaper shows.
[[nodiscard]] Image interface_screen(Extent size, int screen);

}  // namespace wavetex::assets
