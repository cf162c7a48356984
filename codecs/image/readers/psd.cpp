// The flattened picture at the end of a PSD or PSB file, by Adobe's "Photoshop File Formats Specification".
// stb_image knows only RGB, and takes every fourth channel for matted transparency.

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/image/pictures.hpp"
#include "codecs/image/profiles/profile.hpp"
#include "codecs/image/readers/readers.hpp"
#include "codecs/image/readers/texels.hpp"

namespace wavetex {
namespace {

enum Mode { bitmap = 0, grey = 1, indexed = 2, rgb = 3, cmyk = 4, multichannel = 7, duotone = 8, lab = 9 };
enum Resource { icc = 1039, transparent_index = 1047, version_info = 1057, display_info = 1077 };
enum Compression { raw, runs, zip, zip_with_prediction };

std::uint64_t big_endian(ByteReader& in, std::size_t bytes) {
  std::uint64_t value = 0;
  for (const std::uint8_t byte : in.take(bytes)) value = value << 8 | byte;
  return value;
}

ByteSpan section(ByteReader& in, std::size_t length_bytes) { return in.take(big_endian(in, length_bytes)); }

struct Psd {
  /// PSB's lengths are twice as wide.
  bool is_large = false;
  int channels = 0;
  Extent size;
  int bits = 0;
  int mode = rgb;
  ByteSpan palette;
  std::map<int, ByteSpan> resources;
  bool has_layers = false;
  /// Whether the first channel after the colours is the layers' transparency, and not one that was painted.
  bool has_transparency = false;
  ByteSpan texels;

  [[nodiscard]] int colours() const { return mode == cmyk ? 4 : mode == rgb ? 3 : 1; }
  [[nodiscard]] std::size_t row_bytes() const { return ceil_div(size.width * bits, 8); }
  [[nodiscard]] ByteSpan resource(Resource id) const {
    const auto found = resources.find(id);
    return found == resources.end() ? ByteSpan() : found->second;
  }
};

std::map<int, ByteSpan> read_resources(ByteReader in) {
  constexpr std::size_t least_bytes = 12;
  std::map<int, ByteSpan> resources;
  while (in.remaining() >= least_bytes) {
    in.skip(4);
    const auto id = static_cast<int>(big_endian(in, 2));
    // A name and the byte of its length are padded to an even size, and so is the data.
    in.skip(in.u8() | 1);
    const ByteSpan data = resources[id] = section(in, 4);
    in.skip(std::min(data.size() % 2, in.remaining()));
  }
  return resources;
}

/// A negative count of layers says that there is transparency.
void read_layer_count(ByteSpan layers, Psd& psd) {
  if (layers.size() < 2) return;
  const auto count = static_cast<std::int16_t>(packed_value(layers, 0, 16));
  psd.has_layers |= count != 0;
  psd.has_transparency |= count < 0;
}

/// The layers of a 16-bit file lie in a tagged block, after an empty list and the global mask.
void read_layers(ByteReader in, Psd& psd) {
  constexpr std::string_view wide_keys = "LMsk Lr16 Lr32 Layr Mt16 Mt32 Mtrn Alph FMsk lnk2 FEid FXid PxSD";
  const std::size_t length_bytes = psd.is_large ? 8 : 4;
  if (in.remaining() < length_bytes) return;
  read_layer_count(section(in, length_bytes), psd);
  if (in.remaining() < 4) return;
  in.skip(std::min<std::uint64_t>(big_endian(in, 4), in.remaining()));
  while (in.remaining() >= 8 + length_bytes && text_of(in.take(4)).starts_with("8B")) {
    const std::string_view key = text_of(in.take(4));
    const std::uint64_t length =
        big_endian(in, wide_keys.find(key) != std::string_view::npos ? length_bytes : 4);
    if (length > in.remaining()) break;
    const ByteSpan data = in.take(length);
    in.skip(std::min(round_up<std::size_t>(data.size(), 4) - data.size(), in.remaining()));
    if (key == "Lr16" || key == "Lr32" || key == "Layr") read_layer_count(data, psd);
    psd.has_transparency |= key == "Mtrn" || key == "Mt16" || key == "Mt32";
  }
}

Psd read_sections(ByteSpan file) {
  constexpr std::string_view what = "PSD file";
  ByteReader in(file, what);
  in.skip(4);
  const std::uint64_t version = big_endian(in, 2);
  if (version != 1 && version != 2) fail(ErrorKind::unsupported, "PSD version {} cannot be read", version);
  in.skip(6);
  Psd psd{.is_large = version == 2, .channels = static_cast<int>(big_endian(in, 2))};
  const auto height = static_cast<std::int64_t>(big_endian(in, 4));
  psd.size = checked_extent(static_cast<std::int64_t>(big_endian(in, 4)), height);
  psd.bits = static_cast<int>(big_endian(in, 2));
  psd.mode = static_cast<int>(big_endian(in, 2));
  psd.palette = section(in, 4);
  psd.resources = read_resources({section(in, 4), what});
  read_layers({section(in, psd.is_large ? 8 : 4), what}, psd);
  psd.texels = in.take(in.remaining());
  return psd;
}

void check_readable(const Psd& psd) {
  constexpr int most_channels = 56;
  constexpr std::size_t has_composite_at = 4;
  if (psd.mode == lab || psd.mode == multichannel) {
    fail(ErrorKind::unsupported, "a PSD in {} mode cannot be read; convert it to RGB",
         psd.mode == lab ? "Lab" : "Multichannel");
  }
  if (psd.bits == 32)
    fail(ErrorKind::unsupported, "a PSD of 32 bits a channel cannot be read; save it as OpenEXR or TIFF");
  const bool has_its_depth =
      psd.mode == bitmap ? psd.bits == 1 : psd.bits == 8 || (psd.bits == 16 && psd.mode != indexed);
  if ((psd.mode > cmyk && psd.mode != duotone) || !has_its_depth || psd.channels < psd.colours() ||
      psd.channels > most_channels || (psd.mode == indexed && psd.palette.size() < std::size_t{3} * 256)) {
    fail(ErrorKind::corrupt, "the PSD file is damaged: it has mode {} with {} channels of {} bits", psd.mode,
         psd.channels, psd.bits);
  }
  const ByteSpan version = psd.resource(version_info);
  if (psd.has_layers && version.size() > has_composite_at && version[has_composite_at] == 0) {
    fail(ErrorKind::unsupported,
         "the PSD file holds layers but no flattened picture; save it with \"Maximize Compatibility\"");
  }
}

/// The transparency, or else the first channel that is no spot colour, which is how textures keep alpha.
std::optional<int> alpha_channel(const Psd& psd) {
  // After its version, the resource has this many bytes for each channel, of which the last is its kind.
  constexpr std::size_t entry_bytes = 13;
  constexpr int spot = 2;
  const ByteSpan display = psd.resource(display_info);
  for (int channel = psd.colours(); channel < psd.channels; ++channel) {
    const std::size_t kind_at = 4 + entry_bytes * (channel - psd.colours() + 1) - 1;
    if (psd.has_transparency || kind_at >= display.size() || display[kind_at] != spot) return channel;
  }
  return std::nullopt;
}

/// PackBits.
void unpack_row(ByteReader in, std::span<std::uint8_t> row) {
  // Codes above it count down from 256, as negative bytes.
  constexpr int no_operation = 128;
  while (!row.empty()) {
    const int code = in.u8();
    if (code == no_operation) continue;
    const std::size_t count = std::min<std::size_t>(1 + std::min(code, 256 - code), row.size());
    if (code > no_operation) {
      std::fill_n(row.begin(), count, in.u8());
    } else {
      std::ranges::copy(in.take(count), row.begin());
    }
    row = row.subspan(count);
  }
}

/// The rows of the channels. Making one checks that the file holds them all.
class Rows {
 public:
  Rows(const Psd& psd, int channels) : height_(psd.size.height), row_(psd.row_bytes()) {
    ByteReader in(psd.texels, "PSD file");
    const std::uint64_t compression = big_endian(in, 2);
    if (compression == zip || compression == zip_with_prediction)
      fail(ErrorKind::unsupported, "a PSD whose flattened picture has ZIP compression cannot be read");
    if (compression > runs)
      fail(ErrorKind::corrupt, "the PSD file is damaged: it has compression {}", compression);
    has_runs_ = compression == runs;
    const std::size_t length_bytes = psd.is_large ? 4 : 2;
    ByteReader lengths(in.take(has_runs_ ? length_bytes * psd.channels * height_ : 0), "PSD file");
    // Two bytes make a run of 128 at most.
    const std::size_t least_bytes = 2 * ceil_div<std::size_t>(row_.size(), 128);
    for (int i = 0; i < channels * height_; ++i) {
      stored_.push_back(has_runs_ ? in.take(big_endian(lengths, length_bytes)) : in.take(row_.size()));
      if (has_runs_ && stored_.back().size() < least_bytes)
        fail(ErrorKind::corrupt, "the PSD file is damaged: a row is too short");
    }
  }

  /// Good until the next call.
  [[nodiscard]] ByteSpan row(int channel, int y) {
    const ByteSpan stored = stored_[channel * height_ + y];
    if (!has_runs_) return stored;
    unpack_row({stored, "PSD file's row"}, row_);
    return row_;
  }

 private:
  int height_;
  Bytes row_;
  bool has_runs_ = false;
  std::vector<ByteSpan> stored_;
};

/// The colour channels as they are stored, in which white is the highest value even for inks, and alpha.
template <class Texel>
struct Planes {
  std::vector<Texel> colours;
  /// Empty if it is opaque.
  std::vector<ChannelOf<Texel>> alpha;
};

/// Photoshop blends a transparent picture over white. Other writers do not, which shows as a texel that is
/// darker than any such blend.
template <class Texel>
void remove_matte(Planes<Texel>& planes, int colours) {
  constexpr int white = white_of<Texel>;
  constexpr int rounding = 2 * white / 255;
  for (std::size_t i = 0; i < planes.alpha.size(); ++i) {
    for (int c = 0; c < colours; ++c) {
      if (planes.colours[i][c] + rounding < white - planes.alpha[i]) return;
    }
  }
  for (std::size_t i = 0; i < planes.alpha.size(); ++i) {
    const int alpha = planes.alpha[i];
    for (int c = 0; c < colours && alpha > 0; ++c)
      planes.colours[i][c] = to_level<Texel>(std::max(planes.colours[i][c] - (white - alpha), 0), alpha);
  }
}

template <class Texel>
Planes<Texel> read_planes(const Psd& psd) {
  const std::optional<int> alpha = alpha_channel(psd);
  Rows rows(psd, alpha ? *alpha + 1 : psd.colours());
  Planes<Texel> planes{std::vector<Texel>(psd.size.area())};
  const auto read_channel = [&](int channel, auto keep) {
    for (int y = 0; y < psd.size.height; ++y) {
      const ByteSpan row = rows.row(channel, y);
      for (int x = 0; x < psd.size.width; ++x)
        keep(y * psd.size.width + x, to_level<Texel>(packed_value(row, x, psd.bits), (1U << psd.bits) - 1));
    }
  };
  for (int c = 0; c < psd.colours(); ++c)
    read_channel(c, [&](int i, auto level) { planes.colours[i][c] = level; });
  if (!alpha) return planes;
  planes.alpha.resize(psd.size.area());
  read_channel(*alpha, [&](int i, auto level) { planes.alpha[i] = level; });
  if (psd.has_transparency && psd.mode != indexed) remove_matte(planes, psd.colours());
  return planes;
}

template <class Texel>
std::vector<Texel> read_texels(const Psd& psd) {
  using Channel = ChannelOf<Texel>;
  constexpr int white = white_of<Texel>;
  Planes<Texel> planes = read_planes<Texel>(psd);
  const ByteSpan hole = psd.mode == indexed ? psd.resource(transparent_index) : ByteSpan();
  for (std::size_t i = 0; i < planes.colours.size(); ++i) {
    Texel& texel = planes.colours[i];
    const Channel first = texel[0];
    if (psd.mode == cmyk) {
      texel = from_inks<Texel>({white - texel[0], white - texel[1], white - texel[2], white - texel[3]});
    } else if (psd.mode == indexed) {
      for (int c = 0; c < 3; ++c) texel[c] = psd.palette[256 * c + first];
    } else if (psd.mode != rgb) {
      texel[0] = texel[1] = texel[2] = static_cast<Channel>(psd.mode == bitmap ? white - first : first);
    }
    const bool is_hole = hole.size() >= 2 && packed_value(hole, 0, 16) == first;
    texel[3] = static_cast<Channel>(is_hole ? 0 : planes.alpha.empty() ? white : planes.alpha[i]);
  }
  return std::move(planes.colours);
}

}  // namespace

bool is_psd(ByteSpan file) { return text_of(file).starts_with("8BPS"); }

PictureFile read_psd(ByteSpan file) {
  const Psd psd = read_sections(file);
  check_readable(psd);
  PictureFile picture;
  if (psd.bits == 16) {
    picture.image = narrowed(picture.deep.emplace(DeepImage{psd.size, read_texels<DeepTexel>(psd)}));
  } else {
    picture.image = Image(ImageView(read_texels<Rgba>(psd), psd.size));
  }
  if (psd.mode == duotone)
    picture.warnings.emplace_back("it is a duotone, and is read as grey without its inks");
  if (const int spare = psd.channels - psd.colours() - (alpha_channel(psd) ? 1 : 0); spare > 0)
    picture.warnings.push_back(
        fmt::format("of its {} channels, {} are read", psd.channels, psd.channels - spare));
  return picture;
}

ColourProfile psd_profile(ByteSpan file) {
  const Psd psd = read_sections(file);
  return psd.resources.contains(icc) ? icc_profile(psd.resource(icc)) : ColourProfile{};
}

std::optional<DeepImage> read_psd_inks(ByteSpan file) {
  const Psd psd = read_sections(file);
  check_readable(psd);
  if (psd.mode != cmyk) return std::nullopt;
  DeepImage inks{psd.size, read_planes<DeepTexel>(psd).colours};
  for (DeepTexel& texel : inks.texels) {
    for (std::uint16_t& paper : texel) paper = static_cast<std::uint16_t>(white_of<DeepTexel> - paper);
  }
  return inks;
}

}  // namespace wavetex
