#include "codecs/formats/gst/gst.hpp"

#include <algorithm>
#include <string>

#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/formats/bcn/s3tc.hpp"
#include "codecs/formats/gst/exact/stream.hpp"
#include "codecs/formats/pvrtc/pvrtc.hpp"

namespace wavetex::gst {
namespace {

Image decode_target(Target target, ByteSpan blocks, Extent size) {
  return target == Target::pvrtc ? pvrtc::decode_words(blocks, size)
                                 : wavetex::decode_blocks(blocks, size, 8, bcn::decode_bc1_block);
}

/// Decodes the blocks with every selector at one end, and keeps a texel of each.
Image endpoint_image(const Stream& stream, Bytes blocks, bool second) {
  const bool is_bc1 = stream.target == Target::bc1;
  for (std::size_t at = 0; at < blocks.size(); at += 8) {
    // BC1 puts the greater endpoint first.
    store(&blocks[is_bc1 ? at + 4 : at], is_bc1 ? (second ? 0 : 0x55555555U) : (second ? ~0U : 0));
  }
  const Image texels = decode_target(stream.target, blocks, {4 * stream.grid.width, 4 * stream.grid.height});
  Image image(stream.grid);
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) image.at(x, y) = texels.at(4 * x + 2, 4 * y + 2);
  }
  return image;
}

bool is_exact(const Spec& spec) { return spec.value("exact") == "on"; }

Spec unpacked_spec(const Spec& spec) {
  return Spec(spec.value("target") == "bc1-opaque" ? "bc1:black=opaque" : spec.value("target"));
}

void check_spec(const Spec& spec) {
  if (!is_exact(spec)) return;
  for (const std::string_view control : {"threshold", "bpp"}) {
    if (spec.given(control))
      fail(ErrorKind::usage, "gst: exact=on keeps every block as it is, so it takes no {}", control);
  }
  if (target_of(spec) != Target::bc1)
    fail(ErrorKind::usage, "gst: exact=on is for BC1 blocks, not target=pvrtc");
}

Spec spec_keeping(const Spec& spec, const Spec& blocks) {
  if (blocks.name() != "bc1") {
    fail(ErrorKind::unsupported,
         "gst:exact=on keeps BC1 blocks, and these are {}; decode them to a picture first, or leave out "
         "exact=on",
         blocks.name());
  }
  const std::string target = blocks.value("black") == "opaque" ? "bc1-opaque" : "bc1";
  return spec.value("target") == target ? spec : spec.with("target", target);
}

RateSearch::Result encode_either(ImageView image, const LevelRequest& request) {
  if (!is_exact(request.spec)) return encode_level(image, request);
  const Extent grid = block_grid(image.size());
  if (!request.blocks.empty()) return {exact::encode_blocks(request.blocks, grid, request.job)};
  LevelRequest as_bc1 = request;
  as_bc1.spec = unpacked_spec(request.spec);
  as_bc1.job = request.job.part(0, 0.5);
  return {exact::encode_blocks(format_of(as_bc1.spec).encode(image, as_bc1), grid, request.job.part(0.5, 1))};
}

Bytes unpack_level(const Texture& texture, int level) {
  return is_exact(texture.spec) ? exact::decode_blocks(exact::read_stream(texture, level))
                                : decode_blocks(read_stream(texture, level));
}

Image decode_level(const Texture& texture, int level) {
  const Texture blocks{unpacked_spec(texture.spec),
                       level_extent(texture.size, level),
                       texture.colour_space,
                       {unpack_level(texture, level)}};
  return format_of(blocks.spec).decode(blocks, 0);
}

UnpackPlan plan_either(std::span<const Texture> textures) {
  const bool exact = is_exact(textures[0].spec);
  if (std::ranges::any_of(textures, [exact](const Texture& other) { return is_exact(other.spec) != exact; }))
    fail(ErrorKind::usage, "one batch cannot mix gst's two streams");
  return exact ? exact::plan_unpack(textures) : plan_unpack(textures);
}

Inspection inspect_exact(const Texture& texture) {
  const exact::Stream stream = exact::read_stream(texture, 0);
  const Texture blocks{
      unpacked_spec(texture.spec), texture.size, texture.colour_space, {exact::decode_blocks(stream)}};
  Inspection inspection = format_of(blocks.spec).inspect(blocks);
  inspection.facts = {
      {"Of its blocks' size", fmt::format("{:.1f}%", 100.0 * static_cast<double>(stream.bytes.size()) /
                                                         static_cast<double>(blocks.levels[0].size()))},
      {"Interleaved rANS streams",
       stream.is_stored ? "none: the blocks are stored as they are" : std::to_string(stream.group_count())}};
  inspection.shares = {{"blocks", stream.bytes.size() - stream.words_at}, {"tables", stream.words_at}};
  return inspection;
}

Inspection inspect(const Texture& texture) {
  if (is_exact(texture.spec)) return inspect_exact(texture);
  const Stream stream = read_stream(texture, 0);
  Census census;
  const Bytes blocks = decode_blocks(stream, &census);
  Inspection inspection{{{"Dictionary entries", std::to_string(stream.entry_count)},
                         {"rANS streams", std::to_string(stream.rans_count())}}};
  constexpr std::array labels{"references", "dictionary", "mean colour", "endpoint spread"};
  for (std::size_t i = 0; i < labels.size(); ++i)
    inspection.shares.push_back({labels[i], static_cast<std::size_t>(census.bits[i] / 8)});
  inspection.shares.push_back({"tables", stream.words_at + std::size_t{3} * stream.rans_count()});
  for (std::uint8_t& token : census.tokens.values()) token = std::min<std::uint8_t>(token, first_reuse_token);
  inspection.pictures.push_back({"First endpoints", endpoint_image(stream, blocks, false)});
  inspection.pictures.push_back({"Second endpoints", endpoint_image(stream, blocks, true)});
  // PVRTC has blocks past the edge of a level that is under 8 texels a side.
  const Extent cell = stream.grid == block_grid(texture.size) ? Extent{4, 4} : Extent{};
  inspection.pictures.push_back(
      category_map("Reuse", census.tokens, cell, {"flat", "new entry", "reused entry"}));
  return inspection;
}

Bytes encode_part(ImageView part, const LevelRequest& request, float threshold) {
  LevelRequest fixed = request;
  const double most = format_of(request.spec).parameter("threshold").max;
  fixed.spec = request.spec.with("threshold", fmt::format("{:.4f}", std::min<double>(threshold, most)));
  return encode_level(part, fixed).bytes;
}

}  // namespace

Format format() {
  using Kind = Parameter::Kind;
  return {
      .name = "gst",
      .summary = "Supercompressed BC1 or PVRTC, small on disk and decoded on the GPU",
      .parameters =
          {{"threshold",
            Kind::rate_control,
            "30",
            "The mean squared error that a block may gain by reusing a dictionary entry",
            {},
            0,
            1000},
           {"bpp", Kind::rate_control, "1.5", "Bits per texel in the file", {}, 0.25, 4},
           {"target", Kind::choice, "bc1", "The blocks that it decodes to", {"bc1", "pvrtc", "bc1-opaque"}},
           {"exact",
            Kind::choice,
            "off",
            "Whether BC1 blocks, a file's own or our encoder's, are kept bit for bit",
            {"off", "on"}}},
      .check_spec = check_spec,
      .sweep = {"threshold", {"4", "12", "30", "80", "200"}},
      .channels = Channels::rgb,
      .variants = {"gst", "gst:target=pvrtc,bpp=3", "gst:exact=on"},
      .encode = [](ImageView image,
                   const LevelRequest& request) { return encode_either(image, request).bytes; },
      .decode = decode_level,
      .check =
          [](const Texture& texture, int level) {
            is_exact(texture.spec) ? (void)exact::read_stream(texture, level)
                                   : (void)read_stream(texture, level);
          },
      .unpacked_spec = unpacked_spec,
      .unpack = unpack_level,
      .keeps_blocks = is_exact,
      .spec_keeping = spec_keeping,
      .inspect = inspect,
      .holds_size = [](const Spec& spec,
                       Extent size) { return target_of(spec) == Target::bc1 || pvrtc::holds_size(size); },
      .rate_search = {encode_either, encode_part},
      .plan_unpack = plan_either};
}

}  // namespace wavetex::gst
