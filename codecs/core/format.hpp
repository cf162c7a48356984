#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "codecs/core/gpu_code.hpp"
#include "codecs/core/inspection.hpp"
#include "codecs/core/job.hpp"
#include "wavetex/texture.hpp"

namespace wavetex {

enum class Quality { realtime, best };

/// What a format stores. A missing colour channel decodes as 0, except that `grey` fills all three.
enum class Channels { grey, rg, rgb, rgba };

/// The values that a format stores: 0 to 1, linear light from 0 up, or that with a sign.
enum class Range { unit, hdr, signed_hdr };

/// One key of a Spec. Parsing, `--help` and the viewer's controls all follow from this.
struct Parameter {
  enum class Kind {
    choice,
    integer,
    /// A number that trades size against quality. A Spec gives at most one; the first is the default.
    rate_control,
  };

  std::string_view name;
  Kind kind = Kind::choice;
  /// The default, or the name of another parameter whose value this one follows.
  std::string_view fallback;
  std::string_view help;
  std::vector<std::string_view> choices;
  double min = 0;
  double max = 0;
};

[[nodiscard]] Parameter wrap_parameter();
[[nodiscard]] Parameter quality_parameter();
/// `mips=equal|shared`, of a format that has `Format::encode_shared`.
[[nodiscard]] Parameter mips_parameter();
[[nodiscard]] Wrap wrap_of(const Spec& spec);
[[nodiscard]] Quality quality_of(const Spec& spec);
/// False for a format that has no such parameter.
[[nodiscard]] bool shares_mips(const Spec& spec);
/// With `mips=shared`, if the format has that parameter and the spec does not give it.
[[nodiscard]] Spec preferring_shared_mips(const Spec& spec);

/// What an encoder is told besides the texels of the level.
struct LevelRequest {
  Spec spec;
  int level = 0;
  /// Whether any texel of level 0 is not opaque.
  bool alpha = false;
  Job job;
  /// Level 0 as it was encoded; empty while that is being done.
  ByteSpan first_level;
  ColourSpace colour_space = ColourSpace::srgb;
  /// Of the whole texture, with its role and its alpha settled.
  Description description{};
  /// The level at 16 bits, if the source has them and the format can use them.
  const DeepImage* deep = nullptr;
  /// The level as half floats, if the spec is HDR. They are finite, and negative only if it is signed.
  const HdrImage* hdr = nullptr;
  /// For a spec that `keeps_blocks`: the level's blocks, if the source came with them.
  ByteSpan blocks{};
};

/// For a format whose rate controls set a goal for a whole level, which is no goal for each part of it: at
/// 2 bpp a sky gets far less, and leaves far more.
struct RateSearch {
  struct Result {
    Bytes bytes;
    /// The trade of error for bits that met the goal. Absent if the spec sets no such goal.
    std::optional<float> lambda;
  };
  /// `Format::encode`, and what it found.
  Result (*encode)(ImageView level, const LevelRequest& request) = nullptr;
  /// Gives a part of a level about the bits that it gets when the whole is encoded at `lambda`.
  Bytes (*encode_part)(ImageView part, const LevelRequest& request, float lambda) = nullptr;
};

/// The first `count` mips of such a format are computed from level 0 and have no bytes. The rest are `tail`.
struct DerivedMips {
  int count = 0;
  Spec tail;
};

/// The geometry of a format that is a plain array of blocks.
struct BlockLayout {
  Extent block;
  int bytes = 0;
  /// The fewest blocks on each side of a level.
  int min_blocks = 1;

  [[nodiscard]] Extent grid(Extent size) const;
  [[nodiscard]] std::size_t level_bytes(Extent size) const { return grid(size).area() * bytes; }
};

/// Settings of one parameter that trace a format's curve of quality against size.
struct Sweep {
  std::string_view key;
  std::vector<std::string_view> values;
};

/// A bar of the fill-rate demo.
struct DemoVariant {
  std::string_view spec;
  /// If set, in place of the user's.
  std::optional<Filtering> filtering{};
  Reconstruction reconstruction = PlanOptions{}.reconstruction;
};

/// Everything that the library, the command line and the viewer know of a format.
struct Format {
  std::string_view name;
  std::string_view summary;
  /// Its other names in tools and graphics APIs, in lower case.
  std::vector<std::string_view> aliases;
  std::vector<Parameter> parameters;
  /// Optional: throws Error{usage} for parameters that do not go together.
  void (*check_spec)(const Spec& spec) = nullptr;
  /// Empty for a format of one size.
  Sweep sweep;
  Channels channels = Channels::rgba;
  /// The texels that are coded together, where there is no `layout` to say so.
  Extent region{4, 4};
  /// Specs that store or sample differently, each of which gets every general test. Empty for the name alone.
  std::vector<std::string_view> variants;
  /// What the fill-rate demo shows of it, if that is more than its defaults.
  std::vector<DemoVariant> demo_variants;
  /// Whether it decodes to just what it was given, to the precision of `source_bits`.
  bool exact = false;
  /// How many bits of each channel its encoder can use.
  int source_bits = 8;
  /// Whether it keeps an alpha that is a cut-out, although `channels` has none.
  bool holds_cutout = false;
  /// False if the encoder is another library's, whose bytes change with its version.
  bool own_encoder = true;

  /// Null for a format that only other tools write.
  Bytes (*encode)(ImageView level, const LevelRequest& request) = nullptr;
  /// Takes the place of `encode` for a texture with mips whose spec `shares_mips`. It is given every level,
  /// and level 0's request.
  std::vector<Bytes> (*encode_shared)(std::span<const ImageView> levels,
                                      const LevelRequest& request) = nullptr;
  /// Is given only levels that passed their check. Gives the channels as they are stored.
  Image (*decode)(const Texture& texture, int level) = nullptr;
  /// Set by a format that stores more than 8 bits.
  DeepImage (*decode_deep)(const Texture& texture, int level) = nullptr;
  /// These two are set by a format of which any spec is HDR. For such a spec, `decode_hdr` stands for
  /// `decode`.
  Range (*range)(const Spec& spec) = nullptr;
  HdrImage (*decode_hdr)(const Texture& texture, int level) = nullptr;

  /// Set by plain arrays of blocks, whose check is their length.
  BlockLayout (*layout)(const Spec& spec) = nullptr;
  /// Set by the others. Throws unless the level is safe for every decoder, shaders included.
  void (*check)(const Texture& texture, int level) = nullptr;
  /// Set by a format that is unpacked to another before it is sampled: gives that format.
  Spec (*unpacked_spec)(const Spec& spec) = nullptr;
  Bytes (*unpack)(const Texture& texture, int level) = nullptr;
  /// Optional: whether the spec unpacks to the very blocks that it was given, and so has no rate to control.
  bool (*keeps_blocks)(const Spec& spec) = nullptr;
  /// Set with that: the spec that unpacks to blocks of this kind. Throws Error{unsupported} if none does.
  Spec (*spec_keeping)(const Spec& spec, const Spec& blocks) = nullptr;
  /// Optional.
  Inspection (*inspect)(const Texture& texture) = nullptr;

  /// Optional: what a user should know of a checked texture that came from a file, such as blocks that are
  /// not valid and so decode to an error colour.
  std::vector<std::string> (*warnings)(const Texture& texture) = nullptr;

  /// Set by a format whose encoder refuses some sizes.
  bool (*holds_size)(const Spec& spec, Extent size) = nullptr;

  /// Optional.
  RateSearch rate_search;
  DerivedMips (*derived_mips)(const Spec& spec, bool alpha) = nullptr;

  /// Empty if no graphics API or standard container knows it.
  std::vector<StandardForm> forms;
  /// Which of those a spec is, if not always the first.
  std::size_t (*form_index)(const Spec& spec) = nullptr;
  /// Set by a format that has an opaque form: whether any texel needs the other one.
  bool (*uses_transparency)(const Texture& texture) = nullptr;

  /// Set by a format that a shader decodes; the texture unit samples any other. The texture has passed its
  /// check, and has the level that the options start at.
  SamplerPlan (*plan)(const Texture& texture, const PlanOptions& options) = nullptr;
  /// Set by a format that has a real-time encoder on the GPU, and then by the one that the paper on dynamic
  /// textures encodes in a fragment shader.
  ShaderEncoder (*shader_encoder)() = nullptr;
  bool has_fragment_encoder = false;
  /// Set by a real-time format with siblings that the same GPUs sample: the best of them for these channels.
  Spec (*sibling_for)(Channels channels) = nullptr;
  /// Set by a format that compute shaders can unpack. The textures have passed their check.
  UnpackPlan (*plan_unpack)(std::span<const Texture> textures) = nullptr;

  [[nodiscard]] bool has(std::string_view key) const;
  /// Throws Error{usage} if there is none of that name.
  [[nodiscard]] const Parameter& parameter(std::string_view key) const;
};

/// The registry, in the order in which formats are listed to users.
[[nodiscard]] std::span<const Format> formats();
/// By its name or an alias, in any letter case. Throws Error{usage}, with the nearest name, if there is none.
[[nodiscard]] const Format& find_format(std::string_view name);
[[nodiscard]] inline const Format& format_of(const Spec& spec) { return find_format(spec.name()); }

/// Null if no graphics API or standard container knows the format.
[[nodiscard]] const StandardForm* standard_form(const Spec& spec);
/// The format that the GPU samples: for a supercompressed one, its blocks'.
[[nodiscard]] Spec sampled_spec(const Spec& spec);
/// See `Format::keeps_blocks`.
[[nodiscard]] bool keeps_blocks(const Spec& spec);
/// The names of the formats that have a real-time encoder on the GPU.
[[nodiscard]] std::vector<std::string_view> realtime_formats();
/// The wrap that the texture was encoded for; repeat if its format does not care.
[[nodiscard]] Wrap stored_wrap(const Spec& spec);

/// The rate control that `spec` gives, else the format's first, or null if it has none.
[[nodiscard]] const Parameter* rate_control_of(const Spec& spec);

/// What to tell a user whose image cannot be stored at the rate that they asked for.
[[nodiscard]] std::string unreachable_rate_warning(double asked_bpp, double reached_bpp);

using LevelEncoder = std::function<Bytes(ImageView level, const LevelRequest& request)>;
/// `encode`, with another encoder for each level. That is called on this thread.
[[nodiscard]] Texture encode_levels(ImageView image, const Spec& spec, const EncodeOptions& options,
                                    const LevelEncoder& encode_level);

/// Throws unless the size, the number of levels and every level are valid.
void check(const Texture& texture);
/// Throws Error{usage} if the texture has no such level.
void check_has_level(const Texture& texture, int level);

/// `count` of the texture's levels from `first` on, as a texture of their own. Only level 0 of a format with
/// derived mips can be `first`.
[[nodiscard]] Texture some_levels(const Texture& texture, int first, int count);

/// The texture as the GPU samples it: a supercompressed one as its blocks, any other as it is.
[[nodiscard]] Texture unpack(const Texture& texture);

}  // namespace wavetex
