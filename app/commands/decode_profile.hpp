#pragma once

#include "app/commands/commands.hpp"

namespace wavetex::app {

/// For `decode`, which has read `texture` from `file`. Warns of a picture's foreign profile. With --to-srgb,
/// replaces the texture by its converted texels, and refuses if its blocks are to be moved.
void settle_profile(Texture& texture, ByteSpan file, const Arguments& arguments);

}  // namespace wavetex::app
