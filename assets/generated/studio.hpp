#pragma once

#include "wavetex/image.hpp"

namespace wavetex::assets {

/// The equirectangular panorama that lights a material when its user gives none: a grey room with soft boxes.
/// It is nearly neutral, so that colours can be judged in it.
[[nodiscard]] HdrImage studio();

}  // namespace wavetex::assets
