#pragma once

#include <algorithm>

#include "tests/support/process.hpp"

namespace wavetex::testing {

/// What the window shows now in one rectangle.
inline Image screen_part(const ViewerSession& session, int left, int top, Extent size) {
  const Image screen = session.screenshot();
  Image part(size);
  for (int y = 0; y < size.height; ++y) std::copy_n(screen.row(top + y) + left, size.width, part.row(y));
  return part;
}

}  // namespace wavetex::testing
