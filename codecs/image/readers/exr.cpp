// Reading and writing OpenEXR, through its library.

#include "codecs/core/fail.hpp"
#include "codecs/image/hdr_writers.hpp"
#include "codecs/image/readers/hdr_readers.hpp"

#ifdef WAVETEX_OPENEXR

#include <Iex.h>
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputPart.h>
#include <ImfMultiPartInputFile.h>
#include <ImfOutputFile.h>
#include <ImfPartType.h>
#include <ImfRgbaFile.h>
#include <ImfStringAttribute.h>
#include <ImfTiledInputPart.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <functional>
#include <new>
#include <string>
#include <utility>
#include <vector>

#include "codecs/core/maths.hpp"
#include "codecs/core/text.hpp"
#include "codecs/image/hdr_range.hpp"
#include "codecs/image/readers/exr_layout.hpp"

namespace wavetex {
namespace {

/// OpenEXR's colour is premultiplied by convention. A file with this attribute of ours has an alpha that is
/// data.
constexpr const char* data_alpha_attribute = "wavetexAlphaIsData";
/// The library's own threads are not used.
constexpr int threads = 0;

class MemoryInput : public Imf::IStream {
 public:
  explicit MemoryInput(ByteSpan file) : Imf::IStream("input"), file_(file) {}

  bool read(char* to, int count) override {
    if (count < 0 || position_ > file_.size() || static_cast<std::size_t>(count) > file_.size() - position_) {
      ran_out_ = true;
      throw Iex::InputExc("Unexpected end of file.");
    }
    std::copy_n(file_.data() + position_, count, to);
    position_ += count;
    return position_ < file_.size();
  }
  std::uint64_t tellg() override { return position_; }
  void seekg(std::uint64_t position) override { position_ = position; }
  [[nodiscard]] bool ran_out() const { return ran_out_; }

 private:
  ByteSpan file_;
  std::uint64_t position_ = 0;
  bool ran_out_ = false;
};

class MemoryOutput : public Imf::OStream {
 public:
  explicit MemoryOutput(Bytes& file) : Imf::OStream("output"), file_(file) {}

  void write(const char* from, int count) override {
    file_.resize(std::max<std::size_t>(file_.size(), position_ + count));
    std::copy_n(from, count, file_.data() + position_);
    position_ += count;
  }
  std::uint64_t tellp() override { return position_; }
  void seekp(std::uint64_t position) override { position_ = position; }

 private:
  Bytes& file_;
  std::uint64_t position_ = 0;
};

Extent size_of(const Imath::Box2i& window) {
  return checked_extent(std::int64_t{window.max.x} - window.min.x + 1,
                        std::int64_t{window.max.y} - window.min.y + 1);
}

std::string listed(std::vector<std::string> names) {
  constexpr std::size_t most_listed = 8;
  if (const std::size_t count = names.size(); count > most_listed) {
    names.resize(most_listed);
    names.push_back(fmt::format("and {} more", count - most_listed));
  }
  return printable(join(names, ", "));
}

bool is_deep(const Imf::Header& header) { return header.hasType() && Imf::isDeepData(header.type()); }

exr::ChannelChoice choice_in(const Imf::Header& header) {
  std::vector<std::string> names;
  for (auto channel = header.channels().begin(); channel != header.channels().end(); ++channel)
    names.emplace_back(channel.name());
  return is_deep(header) ? exr::ChannelChoice{} : exr::choose_channels(names);
}

/// Fills `buffer`, which has room for the rows from `first` to `last`, counted from the window's top.
using StripReader = std::function<void(const Imf::FrameBuffer& buffer, int first, int last)>;

/// Reads floats, a strip at a time, since the library would round those beyond the range of halves to
/// infinity.
HdrImage read_strips(const Imath::Box2i& window, int strip_rows, const exr::ChannelChoice& choice,
                     HalfRounder& rounder, const StripReader& read_strip) {
  HdrImage image{size_of(window)};
  const auto [width, height] = image.size;
  std::vector<std::array<float, 4>> strip(Extent{width, std::min(strip_rows, height)}.area(), {0, 0, 0, 1});
  const bool grey = choice.names[1].empty() && choice.names[2].empty();
  // Pages that are only reserved take no memory until the file proves to hold their texels.
  image.texels.reserve(image.size.area());
  for (int top = 0; top < height; top += strip_rows) {
    const int rows = std::min(strip_rows, height - top);
    Imf::FrameBuffer buffer;
    for (int c = 0; c < 4; ++c) {
      if (choice.names[c].empty()) continue;
      buffer.insert(choice.names[c],
                    Imf::Slice::Make(Imf::FLOAT, &strip[0][c], window.min + Imath::V2i(0, top), width, rows,
                                     sizeof strip[0], sizeof strip[0] * width));
    }
    read_strip(buffer, top, top + rows - 1);
    for (const std::array<float, 4>& texel : std::span(strip).first(Extent{width, rows}.area())) {
      const Half red = rounder(texel[0]);
      image.texels.push_back(
          {red, grey ? red : rounder(texel[1]), grey ? red : rounder(texel[2]), rounder(texel[3])});
    }
  }
  return image;
}

HdrImage read_scanlines(Imf::InputPart part, const exr::ChannelChoice& choice, HalfRounder& rounder) {
  constexpr int strip_rows = 256;
  const Imath::Box2i window = part.header().dataWindow();
  return read_strips(window, strip_rows, choice, rounder,
                     [&](const Imf::FrameBuffer& buffer, int first, int last) {
                       part.setFrameBuffer(buffer);
                       part.readPixels(window.min.y + first, window.min.y + last);
                     });
}

void read_tiles(Imf::TiledInputPart part, const exr::ChannelChoice& choice, HalfRounder& rounder,
                HdrPicture& picture) {
  const Extent size = size_of(part.header().dataWindow());
  const auto tile_rows = static_cast<int>(part.tileYSize());
  const int levels = std::max(part.numXLevels(), part.numYLevels());
  if (part.levelMode() == Imf::RIPMAP_LEVELS)
    picture.warnings.emplace_back("of its ripmap, only the levels that are halved both ways are read");
  for (int level = 0; level < levels; ++level) {
    const int across = std::min(level, part.numXLevels() - 1);
    const int down = std::min(level, part.numYLevels() - 1);
    const Imath::Box2i window = part.dataWindowForLevel(across, down);
    if (size_of(window) != level_extent(size, level) || level >= full_level_count(size)) {
      picture.warnings.push_back(
          fmt::format("its mips from level {} on are left out, since their sizes are rounded up", level));
      return;
    }
    picture.levels.push_back(
        read_strips(window, tile_rows, choice, rounder, [&](const Imf::FrameBuffer& buffer, int first, int) {
          part.setFrameBuffer(buffer);
          part.readTiles(0, part.numXTiles(across) - 1, first / tile_rows, first / tile_rows, across, down);
        }));
  }
}

/// The library reconstructs colour from luminance and chroma, but only in the first part.
HdrImage read_luminance_and_chroma(ByteSpan file, const std::string& layer) {
  static_assert(sizeof(Imf::Rgba) == sizeof(HdrTexel));
  MemoryInput stream(file);
  Imf::RgbaInputFile input(stream, layer, threads);
  const Imath::Box2i window = input.dataWindow();
  HdrImage image = blank_hdr_image(size_of(window));
  input.setFrameBuffer(Imf::ComputeBasePointer(reinterpret_cast<Imf::Rgba*>(image.texels.data()), window), 1,
                       image.size.width);
  input.readPixels(window.min.y, window.max.y);
  return image;
}

void name_what_is_left_out(const Imf::MultiPartInputFile& input, int part, const exr::ChannelChoice& choice,
                           std::vector<std::string>& warnings) {
  const auto name_of = [&](int i) {
    return input.header(i).hasName() ? input.header(i).name() : std::to_string(i);
  };
  std::vector<std::string> others;
  for (int i = 0; i < input.parts(); ++i) {
    if (i != part) others.push_back(name_of(i));
  }
  if (!others.empty())
    warnings.push_back(
        fmt::format("its part '{}' is read, and not: {}", printable(name_of(part)), listed(others)));
  std::vector<std::string> read(choice.names.begin(), choice.names.end());
  std::erase(read, "");
  if (!choice.left_out.empty())
    warnings.push_back(fmt::format("of its channels and layers, wavetex reads {}, and not: {}", listed(read),
                                   listed(choice.left_out)));
  const Imf::Header& header = input.header(part);
  if (const Imath::Box2i window = header.dataWindow(); window != header.displayWindow()) {
    warnings.push_back(
        fmt::format("its data window, {}x{} at {},{}, is read, and its display window is ignored",
                    size_of(window).width, size_of(window).height, window.min.x, window.min.y));
  }
}

HdrPicture read_best_part(ByteSpan file, MemoryInput& stream) {
  Imf::MultiPartInputFile input(stream, threads, /*reconstructChunkOffsetTable=*/false);
  int part = 0;
  exr::ChannelChoice choice;
  for (int i = 0; i < input.parts(); ++i) {
    if (exr::ChannelChoice other = choice_in(input.header(i)); other.rank > choice.rank) {
      choice = std::move(other);
      part = i;
    }
  }
  if (choice.rank == 0)
    fail(ErrorKind::unsupported,
         "deep OpenEXR, with many samples to a pixel, cannot be read; flatten it first");
  if (!input.partComplete(part))
    fail(ErrorKind::truncated, "the OpenEXR file is truncated: it was never finished");

  const Imf::Header& header = input.header(part);
  HdrPicture picture;
  HalfRounder rounder;
  if (choice.has_chroma && part > 0) choice.left_out.emplace_back("its chroma");
  if (choice.has_chroma && part == 0) {
    picture.levels.push_back(read_luminance_and_chroma(file, choice.layer));
  } else if (header.hasType() ? Imf::isTiled(header.type()) : header.hasTileDescription()) {
    read_tiles({input, part}, choice, rounder, picture);
  } else {
    picture.levels.push_back(read_scanlines({input, part}, choice, rounder));
  }
  picture.premultiplied = !choice.names[3].empty() && header.find(data_alpha_attribute) == header.end();
  name_what_is_left_out(input, part, choice, picture.warnings);
  rounder.add_warning(picture.warnings);
  return picture;
}

}  // namespace

HdrPicture read_exr(ByteSpan file) {
  exr::check_headers(file);
  MemoryInput stream(file);
  try {
    return read_best_part(file, stream);
  } catch (const Error&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    if (stream.ran_out()) fail(ErrorKind::truncated, "the OpenEXR file is truncated");
    fail(ErrorKind::corrupt, "the OpenEXR file is damaged, or of a kind that cannot be read: {}",
         printable(replace_all(error.what(), " \"input\"", "")));
  }
}

Bytes write_exr(HdrImage image, bool alpha_is_data) {
  const bool has_alpha =
      std::ranges::any_of(image.texels, [](const HdrTexel& texel) { return texel[3] != half_one; });
  Imf::Header header(image.size.width, image.size.height);
  header.compression() = Imf::ZIP_COMPRESSION;
  if (has_alpha && alpha_is_data) header.insert(data_alpha_attribute, Imf::StringAttribute("yes"));
  if (has_alpha && !alpha_is_data) premultiply(image);
  Imf::FrameBuffer buffer;
  for (int c = 0; c < (has_alpha ? 4 : 3); ++c) {
    const char* name = std::array{"R", "G", "B", "A"}[c];
    header.channels().insert(name, Imf::Channel(Imf::HALF));
    buffer.insert(name, Imf::Slice::Make(Imf::HALF, &image.texels[0][c], header.dataWindow(),
                                         sizeof(HdrTexel), sizeof(HdrTexel) * image.size.width));
  }
  Bytes file;
  MemoryOutput stream(file);
  {
    // Its destructor writes the table of offsets.
    Imf::OutputFile output(stream, header, threads);
    output.setFrameBuffer(buffer);
    output.writePixels(image.size.height);
  }
  return file;
}

}  // namespace wavetex

#else

namespace wavetex {

HdrPicture read_exr(ByteSpan /*file*/) {
  fail(ErrorKind::unsupported,
       "this wavetex was built without the OpenEXR library, so it cannot read the file");
}

Bytes write_exr(HdrImage /*image*/, bool /*alpha_is_data*/) {
  fail(ErrorKind::unsupported, "this wavetex was built without the OpenEXR library; write .hdr or .ktx2");
}

}  // namespace wavetex

#endif
