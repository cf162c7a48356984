#include "assets/models/map_content.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace wavetex {
namespace {

constexpr int voting_side = 32;

// Normals are the slopes of a height h. With y running down the picture, red is -dh/dx, and green is dh/dy if
// it points up. So d(red)/dy and d(green)/dx are the same mixed derivative of h: of opposite signs in
// OpenGL's convention, and of the same sign in DirectX's. This is their correlation in one tile.
double slope_correlation(ImageView normals, int left, int top) {
  double product = 0;
  double red_energy = 0;
  double green_energy = 0;
  for (int y = std::max(top, 1); y < std::min(top + voting_side, normals.height() - 1); ++y) {
    for (int x = std::max(left, 1); x < std::min(left + voting_side, normals.width() - 1); ++x) {
      const int red = normals.at(x, y + 1).r - normals.at(x, y - 1).r;
      const int green = normals.at(x + 1, y).g - normals.at(x - 1, y).g;
      product += red * green;
      red_energy += red * red;
      green_energy += green * green;
    }
  }
  return product == 0 ? 0 : product / std::sqrt(red_energy * green_energy);
}

}  // namespace

// Tiles vote, or one steep pattern that was pasted into an atlas would outweigh all the rest.
bool has_green_down(ImageView normals) {
  // Maps that were baked from heights reach 0.5 and more, and noise stays near 0.
  constexpr double least_correlation = 0.2;
  constexpr int least_majority = 4;
  int up = 0;
  int down = 0;
  int unsure = 0;
  for (int top = 0; top < normals.height(); top += voting_side) {
    for (int left = 0; left < normals.width(); left += voting_side) {
      const double correlation = slope_correlation(normals, left, top);
      if (correlation == 0) continue;
      ++(correlation > least_correlation ? down : correlation < -least_correlation ? up : unsure);
    }
  }
  return down > least_majority * up && least_majority * down > unsure;
}

int telling_channel(MapKind kind, ImageView image) {
  // What JPEG and block formats may add to a channel.
  constexpr int noise = 6;
  const int packed_channel = kind == MapKind::roughness ? 1 : kind == MapKind::metalness ? 2 : 0;
  const auto texels = image.texels();
  // BC4 and R8 leave green and blue at 0.
  const auto differing = std::ranges::count_if(texels, [packed_channel](Rgba t) {
    return std::abs(t[packed_channel] - t.r) > noise && std::max(t.g, t.b) > noise;
  });
  return 2 * differing > std::ssize(texels) ? packed_channel : 0;
}

bool is_two_valued(ImageView image, int channel) {
  // Smoothed edges and hairs lie between; glass and smoke lie there over whole areas.
  constexpr int margin = 32;
  constexpr int most_between_percent = 20;
  const auto between = std::ranges::count_if(
      image.texels(), [channel](Rgba t) { return t[channel] > margin && t[channel] < 255 - margin; });
  return 100 * between <= most_between_percent * std::ssize(image.texels());
}

}  // namespace wavetex
