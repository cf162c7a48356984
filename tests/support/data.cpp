#include "tests/support/data.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cctype>
#include <cmath>
#include <cstdint>
#include <random>
#include <system_error>

#include "assets/generated/textures.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/format.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/platform.hpp"
#include "codecs/core/text.hpp"
#include "codecs/image/metrics.hpp"
#include "codecs/image/pictures.hpp"

namespace wavetex::testing {

namespace fs = std::filesystem;

fs::path source_folder() { return WAVETEX_SOURCE; }
fs::path build_folder() { return WAVETEX_BUILD; }

fs::path data_folder() {
  return source_folder() / platform::environment("WAVETEX_TEST_DATA").value_or("../shared");
}
bool has_data() { return fs::exists(data_folder() / "corpus"); }

std::vector<Image> kodak(int stride) {
  const std::vector<fs::path> files = list_pictures(data_folder() / "corpus/kodak");
  std::vector<Image> images;
  for (std::size_t i = 0; i < files.size(); i += stride) images.push_back(load_image(files[i]));
  return images;
}

std::vector<Image> game_textures() {
  std::vector<Image> images;
  for (const char* name : {"materials/Bricks019_2K_Color.jpg", "materials/PavingStones002_2K_Color.jpg",
                           "materials/Wood043_2K_Color.jpg", "alpha/ldr-rgba-base.png",
                           "alpha/ldr-rgba-diffuse.png", "normals/ldr-xy-normal1.png"}) {
    for (Rgba& texel :
         images.emplace_back(centre_of(load_image(data_folder() / "corpus" / name), {512, 512})).texels())
      texel.a = 255;
  }
  return images;
}

std::vector<std::vector<std::string>> read_table(const fs::path& path) {
  const Bytes file = read_file(path);
  std::vector<std::vector<std::string>> rows;
  for (const std::string_view line : split(trim(text_of(file)), '\n')) {
    const auto cells = split(line, '\t');
    rows.emplace_back(cells.begin(), cells.end());
  }
  rows.erase(rows.begin());
  return rows;
}

Image mixed_picture(Extent size, bool alpha) {
  constexpr Extent tile{192, 192};
  static const std::array parts{assets::masonry(tile), assets::marble(tile), assets::signs(tile),
                                assets::lattice(tile)};
  Image image(size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      image.at(x, y) = parts[3 * x / size.width].at(x % tile.width, y % tile.height);
      if (alpha && 2 * y + 1 >= size.height)
        image.at(x, y).a = std::min<std::uint8_t>(parts[3].at(x % tile.width, y % tile.height).a, 250);
    }
  }
  return image;
}

Image noise(Extent size, bool alpha, int seed) {
  std::mt19937 random(seed);
  Image image(size);
  for (Rgba& texel : image.texels())
    texel = std::bit_cast<Rgba>(static_cast<std::uint32_t>(random()) | (alpha ? 0 : 0xFF000000));
  return image;
}

Image centre_of(const Image& image, Extent size) {
  Image part(size);
  for (int y = 0; y < size.height; ++y)
    std::copy_n(image.row((image.height() - size.height) / 2 + y) + (image.width() - size.width) / 2,
                size.width, part.row(y));
  return part;
}

Image tiled_to(const Image& image, Extent size) {
  const auto mirrored = [](int i, int side) { return i / side % 2 == 0 ? i % side : side - 1 - i % side; };
  Image large(size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x)
      large.at(x, y) = image.at(mirrored(x, image.width()), mirrored(y, image.height()));
  }
  return large;
}

int largest_difference(ImageView a, ImageView b) {
  if (a.size() != b.size()) return 256;
  const ByteSpan first = bytes_of(a.texels());
  const ByteSpan second = bytes_of(b.texels());
  int largest = 0;
  for (std::size_t i = 0; i < first.size(); ++i) largest = std::max(largest, std::abs(first[i] - second[i]));
  return largest;
}

double rgba_psnr(ImageView a, ImageView b) {
  if (a.size() != b.size()) return 0;
  const ByteSpan first = bytes_of(a.texels());
  const ByteSpan second = bytes_of(b.texels());
  double sum = 0;
  for (std::size_t i = 0; i < first.size(); ++i) sum += square(first[i] - second[i]);
  return psnr_from_mse(sum / static_cast<double>(first.size()));
}

const std::vector<std::string>& format_variants() {
  static const std::vector<std::string> variants = [] {
    std::vector<std::string> all;
    for (const Format& format : formats()) {
      if (format.variants.empty()) all.emplace_back(format.name);
      all.insert(all.end(), format.variants.begin(), format.variants.end());
    }
    return all;
  }();
  return variants;
}

std::string plain_name(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](unsigned char letter) { return std::isalnum(letter) == 0; }, '_');
  return text;
}

Scratch::Scratch()
    : path_(fs::temp_directory_path() / ("wavetex-test-" + std::to_string(std::random_device{}()))) {
  make_folder(path_);
}

Scratch::~Scratch() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

std::string Scratch::write(const std::string& name, std::string_view text) const {
  make_folder((path_ / name).parent_path());
  write_file(path_ / name, bytes_of(text));
  return *this / name;
}

}  // namespace wavetex::testing

/// LeakSanitizer calls this. x265, with which the tests write HEIC, never frees its parameters. The product
/// only decodes, and never calls it.
extern "C" const char* __lsan_default_suppressions() { return "leak:libx265"; }
