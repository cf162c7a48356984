#include "codecs/containers/set_builder.hpp"

#include <algorithm>
#include <utility>

#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/formats/astc/astc.hpp"

namespace wavetex {
namespace {

/// As many as a side of 32 bits could have.
constexpr std::uint32_t most_claimed_levels = 32;

/// Reverses the order of the pieces of `piece_bytes` each.
void reverse_pieces(std::span<std::uint8_t> bytes, std::size_t piece_bytes) {
  for (std::size_t low = 0, high = bytes.size() - piece_bytes; low < high;
       low += piece_bytes, high -= piece_bytes)
    std::ranges::swap_ranges(bytes.subspan(low, piece_bytes), bytes.subspan(high, piece_bytes));
}

Spec decoded_spec(const Spec& spec) { return is_hdr(spec) ? uncompressed_hdr_spec() : Spec(); }

}  // namespace

SetBuilder::SetBuilder(Claims claims, const Pick& pick)
    : claims_(std::move(claims)),
      layout_(claims_.format.layout()),
      size_(checked_extent(claims_.width, claims_.height)) {
  contents_.warnings = std::move(claims_.warnings);
  if (claims_.faces > cube_faces || std::max(claims_.layers, claims_.depth) > max_layers ||
      claims_.levels > most_claimed_levels) {
    fail(ErrorKind::corrupt, "the header is damaged: it claims {} levels, {} faces, {} layers and {} slices",
         claims_.levels, claims_.faces, claims_.layers, claims_.depth);
  }
  Shape& shape = contents_.shape;
  shape = {std::max(static_cast<int>(claims_.faces), 1), std::max(static_cast<int>(claims_.layers), 1)};
  levels_ = std::clamp(static_cast<int>(claims_.levels), 1, full_level_count(size_));
  if (claims_.depth > 1) {
    if (shape.images() > 1) fail(ErrorKind::unsupported, "an array or cube map of volumes cannot be opened");
    shape = {1, static_cast<int>(claims_.depth), true};
    levels_ = 1;
    if (claims_.levels > 1)
      warn("the volume's mips are left out, since each of their slices blends several of level 0");
  } else if (shape.faces != 1 && shape.faces != cube_faces) {
    warn(fmt::format("its {} faces make no cube map, and open as layers", shape.faces));
    shape = {1, shape.faces * shape.layers};
  }

  const PixelFormat& format = claims_.format;
  if ((format.channels && format.channels->is_signed) || (format.blocks && format.blocks->is_signed))
    warn("its signed values become unsigned ones, which a shader reads as 2 * value - 1");
  if (has_signed_integers(*standard_form(format.spec)))
    warn("its signed values are shown and decoded as unsigned ones, with -1 as 0 and +1 as full scale");
  const bool mirrored = claims_.right_to_left || claims_.bottom_up;
  const bool decoded = mirrored && !is_uncompressed(*standard_form(format.spec));
  if (decoded) warn("it is stored mirrored, so its blocks are decoded to turn it upright");

  picked_ = picked_images(shape, pick);
  const Spec held = decoded ? decoded_spec(format.spec) : sampled_spec(format.spec);
  std::uint64_t held_bytes = 0;
  for (int level = 0; level < levels_; ++level)
    held_bytes += format_of(held).layout(held).level_bytes(level_extent(size_, level));
  check_set_size(picked_.size(), size_, held_bytes);
  contents_.images.assign(picked_.size(), {format.spec, size_, format.colour_space, {}, claims_.description});
}

std::size_t SetBuilder::rows(int level) const { return layout_.grid(level_extent(size_, level)).height; }

std::size_t SetBuilder::row_bytes(int level) const {
  return std::size_t{1} * layout_.grid(level_extent(size_, level)).width * layout_.bytes;
}

void SetBuilder::add_level(std::size_t image, ByteSpan bytes) {
  const auto place = std::ranges::lower_bound(picked_, image);
  if (place == picked_.end() || *place != image) return;
  std::vector<Bytes>& levels = contents_.images[place - picked_.begin()].levels;
  const int level = static_cast<int>(levels.size());
  ByteWriter unpadded;
  if (const std::size_t pitch = bytes.size() / rows(level); pitch != row_bytes(level)) {
    for (std::size_t y = 0; y < rows(level); ++y) unpadded.append(bytes.subspan(y * pitch, row_bytes(level)));
    bytes = unpadded.view();
  }
  const PixelFormat& format = claims_.format;
  levels.push_back(format.channels ? to_rgba(bytes, *format.channels)
                   : format.floats ? to_halves(bytes, *format.floats, rounder_)
                   : format.blocks ? format.blocks->convert(bytes, level_extent(size_, level))
                                   : Bytes(bytes.begin(), bytes.end()));
}

void SetBuilder::add_coded_level(std::size_t image, Bytes bytes) {
  contents_.images[std::ranges::lower_bound(picked_, image) - picked_.begin()].levels.push_back(
      std::move(bytes));
}

void SetBuilder::add_to_each(ByteSpan bytes) {
  const std::size_t each = bytes.size() / images();
  for (const std::size_t image : picked_) add_level(image, bytes.subspan(image * each, each));
}

/// An opaque form's own spec is needed only if the format's usual one would decode differently.
void SetBuilder::prefer_plain_spec() {
  const Spec& spec = claims_.format.spec;
  if (!standard_form(spec)->opaque) return;
  for (Texture& image : contents_.images) image.spec = Spec(format_of(spec).forms[0].spec);
  if (!uses_transparency(contents_.images)) return;
  for (Texture& image : contents_.images) image.spec = spec;
}

/// A mark of sRGB rules HDR out, and such blocks are then errors.
void SetBuilder::find_hdr_blocks() {
  if (claims_.format.colour_space == ColourSpace::srgb && !claims_.guesses_colour_space) return;
  if (const std::optional<Spec> spec = astc::hdr_spec_for(contents_.images)) {
    for (Texture& image : contents_.images) image.spec = *spec;
  }
}

void SetBuilder::turn_upright(Texture& texture) const {
  // Most kinds of block cannot be turned. The channels stay as they are stored, so the description holds.
  if (!is_uncompressed(*standard_form(texture.spec))) {
    check(texture);
    std::vector<Bytes> levels;
    for (int level = 0; level < levels_; ++level) {
      const auto add = [&](ByteSpan texels) { levels.emplace_back(texels.begin(), texels.end()); };
      const Format& format = format_of(texture.spec);
      is_hdr(texture.spec) ? add(bytes_of(format.decode_hdr(texture, level).texels))
                           : add(bytes_of(format.decode(texture, level).texels()));
    }
    texture.levels = std::move(levels);
    texture.spec = decoded_spec(texture.spec);
  }
  for (int level = 0; level < levels_; ++level) {
    const std::span<std::uint8_t> bytes = texture.levels[level];
    const Extent size = level_extent(size_, level);
    const std::size_t row = bytes.size() / size.height;
    if (claims_.bottom_up) reverse_pieces(bytes, row);
    for (std::size_t at = 0; claims_.right_to_left && at < bytes.size(); at += row)
      reverse_pieces(bytes.subspan(at, row), row / size.width);
  }
}

Contents SetBuilder::finish() {
  rounder_.add_warning(contents_.warnings);
  prefer_plain_spec();
  find_hdr_blocks();
  if (claims_.right_to_left || claims_.bottom_up) {
    // What the blocks have to say must be said before they are decoded.
    add_format_warnings(contents_);
    for (Texture& image : contents_.images) turn_upright(image);
  }
  return std::move(contents_);
}

}  // namespace wavetex
