#pragma once

#include "assets/models/model.hpp"
#include "assets/subject.hpp"

namespace wavetex::assets {

/// A knot, a plinth, and a ring around it, as three parts with materials 0 to 2.
[[nodiscard]] Model knot_mesh();

/// The knot in masonry, the plinth in marble, and the ring as a brass lattice.
[[nodiscard]] Subject knot_subject(const Overrides& overrides = {});

}  // namespace wavetex::assets
