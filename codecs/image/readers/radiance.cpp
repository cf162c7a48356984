// Radiance pictures, as Ward's "Radiance File Formats" has them: lines of text, then scanlines whose texels
// are three 8-bit fractions and an exponent that they share.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/text.hpp"
#include "codecs/image/hdr_range.hpp"
#include "codecs/image/readers/hdr_readers.hpp"
#include "codecs/image/readers/readers.hpp"

namespace wavetex {
namespace {

using Rgbe = std::array<std::uint8_t, 4>;

[[noreturn]] void damaged(std::string_view why) {
  fail(ErrorKind::corrupt, "the Radiance file is damaged: {}", why);
}

std::string next_line(ByteReader& in) {
  std::string line;
  for (std::uint8_t letter = in.u8(); letter != '\n'; letter = in.u8())
    line += letter == '\t' ? ' ' : static_cast<char>(letter);
  return std::string(trim(line));
}

std::vector<std::string_view> words_of(std::string_view text) {
  std::vector<std::string_view> words = split(text, ' ');
  std::erase(words, "");
  return words;
}

/// Empty unless there are just `count`, all above 0.
std::vector<double> positive_numbers(std::string_view text, std::size_t count) {
  std::vector<double> numbers;
  for (const std::string_view word : words_of(text)) numbers.push_back(parse_number(word).value_or(0));
  if (numbers.size() != count || std::ranges::min(numbers) <= 0) numbers.clear();
  return numbers;
}

struct Header {
  bool is_xyz = false;
  /// What each channel has been multiplied by since it was light.
  std::array<double, 3> exposure{1, 1, 1};
};

Header read_header(ByteReader& in) {
  Header header;
  for (std::string line = next_line(in); !line.empty(); line = next_line(in)) {
    const std::size_t equals = line.find('=');
    if (equals == std::string::npos) continue;
    const std::string_view key = std::string_view(line).substr(0, equals);
    const std::string_view value = trim(std::string_view(line).substr(equals + 1));
    if (key == "FORMAT") {
      header.is_xyz = value == "32-bit_rle_xyze";
      if (!header.is_xyz && value != "32-bit_rle_rgbe") {
        fail(ErrorKind::unsupported, "the Radiance format '{}' is not a picture that wavetex reads",
             printable(value.substr(0, 40)));
      }
    } else if (key == "EXPOSURE" || key == "COLORCORR") {
      const std::vector<double> factors = positive_numbers(value, key == "EXPOSURE" ? 1 : 3);
      for (std::size_t c = 0; c < 3 && !factors.empty(); ++c)
        header.exposure[c] *= factors[c % factors.size()];
    }
  }
  if (!std::ranges::all_of(header.exposure, [](double factor) { return std::isnormal(factor); }))
    damaged("its exposure is out of all range");
  return header;
}

struct Resolution {
  /// A scanline's length, and their number.
  Extent stored;
  /// As EXIF numbers them.
  int orientation = 1;
};

/// Such as `-Y 480 +X 640`: the way from scanline to scanline, and then the way along one. Y points up.
Resolution read_resolution(ByteReader& in) {
  constexpr std::array<std::string_view, 8> orientations{"-Y+X", "-Y-X", "+Y-X", "+Y+X",
                                                         "+X-Y", "-X-Y", "-X+Y", "+X+Y"};
  const std::string line = next_line(in);
  const std::vector<std::string_view> words = words_of(line);
  if (words.size() != 4) damaged("it states no size");
  const auto found = std::ranges::find(orientations, fmt::format("{}{}", words[0], words[2]));
  if (found == orientations.end()) damaged("it states no orientation");
  const auto side = [](std::string_view word) {
    return static_cast<std::int64_t>(std::clamp(parse_number(word).value_or(0), 0.0, 1e18));
  };
  return {checked_extent(side(words[3]), side(words[1])), static_cast<int>(found - orientations.begin()) + 1};
}

/// Each of the four bytes in turn, as runs and as stretches of literals.
void read_planar_runs(ByteReader& in, std::span<Rgbe> line) {
  constexpr std::size_t most_literals = 128;
  for (int c = 0; c < 4; ++c) {
    for (std::size_t x = 0; x < line.size();) {
      const std::size_t code = in.u8();
      const bool is_run = code > most_literals;
      const std::size_t count = is_run ? code - most_literals : code;
      if (count == 0 || count > line.size() - x) damaged("a run does not fit its scanline");
      const ByteSpan values = in.take(is_run ? 1 : count);
      for (std::size_t i = 0; i < count; ++i) line[x++][c] = values[is_run ? 0 : i];
    }
  }
}

/// Whole texels, of which 1, 1, 1, N repeats the last N times. Such marks in a row are the bytes of one
/// count, the lowest first.
void read_texel_runs(ByteReader& in, std::span<Rgbe> line) {
  int shift = 0;
  for (std::size_t x = 0; x < line.size();) {
    const auto texel = in.read<Rgbe>();
    if (texel[0] != 1 || texel[1] != 1 || texel[2] != 1) {
      line[x++] = texel;
      shift = 0;
      continue;
    }
    const std::size_t count = std::size_t{texel[3]} << shift;
    if (x == 0 || shift > 8 || count > line.size() - x) damaged("a run does not fit its scanline");
    std::ranges::fill(line.subspan(x, count), Rgbe(line[x - 1]));
    x += count;
    shift += 8;
  }
}

void read_scanline(ByteReader& in, std::span<Rgbe> line) {
  constexpr std::size_t shortest_planar = 8;
  // No texel starts like this, since the largest fraction of each has its top bit set.
  const auto mark = ByteReader(in).read<Rgbe>();
  if (line.size() < shortest_planar || mark[0] != 2 || mark[1] != 2 || mark[2] >= 128)
    return read_texel_runs(in, line);
  if (mark[2] * 256U + mark[3] != line.size()) damaged("a scanline has the wrong length");
  in.skip(sizeof mark);
  read_planar_runs(in, line);
}

// Radiance's own programs add half a step to each fraction. Nearly all others, which write today's files, do
// not, and so 0 and 1 stay exact.
HdrTexel to_texel(Rgbe stored, const Header& header, HalfRounder& rounder) {
  constexpr int exponent_bias = 128 + 8;
  const double step = stored[3] == 0 ? 0 : std::ldexp(1.0, stored[3] - exponent_bias);
  std::array<double, 3> light{};
  for (int c = 0; c < 3; ++c) light[c] = stored[c] * step / header.exposure[c];
  if (header.is_xyz) light = rgb_from_xyz(light);
  return {rounder(light[0]), rounder(light[1]), rounder(light[2]), half_one};
}

}  // namespace

HdrPicture read_radiance(ByteSpan file) {
  ByteReader in(file, "Radiance file");
  const Header header = read_header(in);
  const auto [size, orientation] = read_resolution(in);
  std::vector<Rgbe> line(size.width);
  // Runs can make any size of a few bytes, so the file proves to be whole before it is given memory.
  ByteReader rehearsal = in;
  for (int y = 0; y < size.height; ++y) read_scanline(rehearsal, line);

  HdrImage image = blank_hdr_image(size);
  HalfRounder rounder;
  auto to = image.texels.begin();
  for (int y = 0; y < size.height; ++y) {
    read_scanline(in, line);
    for (const Rgbe stored : line) *to++ = to_texel(stored, header, rounder);
  }
  HdrPicture picture;
  picture.levels.push_back(upright(std::move(image), orientation));
  if (header.exposure != Header{}.exposure) {
    picture.warnings.push_back(
        fmt::format("its values are divided by its stated exposure of {:.4g}, which many programs ignore",
                    header.exposure[1]));
  }
  rounder.add_warning(picture.warnings);
  return picture;
}

}  // namespace wavetex
