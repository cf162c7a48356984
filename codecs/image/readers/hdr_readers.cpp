#include "codecs/image/readers/hdr_readers.hpp"

#include <string_view>

#include "codecs/core/bytes.hpp"
#include "codecs/image/readers/readers.hpp"

namespace wavetex {

std::optional<HdrPicture> read_hdr_picture(ByteSpan file) {
  const std::string_view text = text_of(file);
  if (text.starts_with("#?")) return read_radiance(file);
  if ((text.starts_with("PF") || text.starts_with("Pf")) && file.size() > 2 && file[2] <= ' ')
    return read_pfm(file);
  if (text.starts_with("v/1\x01")) return read_exr(file);
  return is_tiff(file) ? read_float_tiff(file) : std::nullopt;
}

// The matrix of IEC 61966-2-1.
std::array<double, 3> rgb_from_xyz(const std::array<double, 3>& xyz) {
  const auto [x, y, z] = xyz;
  return {3.2406255 * x - 1.5372080 * y - 0.4986286 * z, -0.9689307 * x + 1.8757561 * y + 0.0415175 * z,
          0.0557101 * x - 0.2040211 * y + 1.0569959 * z};
}

}  // namespace wavetex
