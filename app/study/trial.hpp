#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "app/output/results.hpp"
#include "app/study/levels.hpp"
#include "assets/defaults.hpp"
#include "codecs/image/metrics.hpp"
#include "renderer/fill_rate.hpp"

// One format tried on one picture. The commands and the viewer measure through these alike.

namespace wavetex::app {

struct Trial {
  Spec spec;
  Extent size;
  /// These two count every level.
  std::size_t file_bytes = 0;
  std::size_t gpu_bytes = 0;
  /// Of level 0 as it is stored.
  double bpp = 0;
  Fidelity fidelity;
  /// Absent for a texture that came from a file.
  std::optional<double> encode_seconds;
  std::optional<FillRate> fill_rate;
  /// What the source is.
  Description description{};
  /// Whether the source has an alpha that the texture does not.
  bool loses_alpha = false;
  /// From level 0 on.
  std::vector<LevelQuality> levels{};
  /// The bits of all levels as they are stored, over their texels.
  double mean_bpp = 0;

  [[nodiscard]] bool has_mips() const { return levels.size() > 1; }
  /// Level 0's, in stops. Present if the source is HDR, and then it is the measure, in place of `fidelity`.
  [[nodiscard]] std::optional<double> log_error() const {
    return levels.empty() ? std::nullopt : levels[0].log_error;
  }
  /// Level 0's if there are no mips. Its PSNR is `mips_psnr`.
  [[nodiscard]] LevelQuality on_screen() const { return quality_on_screen(levels); }

  /// Whether a cut-out's holes lose their colour, which lowers `psnr` although nobody sees it.
  [[nodiscard]] bool blackens_holes() const;
};

struct Outcome {
  Trial trial;
  std::shared_ptr<const Texture> texture;
};

/// Of the first `levels` together.
[[nodiscard]] std::size_t texel_count(Extent size, int levels);
/// Of all levels, without a container.
[[nodiscard]] std::size_t stored_bytes(const Texture& texture);

/// Leaves out FLIP. The file size is that of a .wtx. `described` tells what the source holds, and may have
/// its 16 bits.
[[nodiscard]] Trial measure_trial(ImageView source, const Texture& texture, ImageView decoded,
                                  std::optional<double> encode_seconds, const EncodeOptions& described = {});
[[nodiscard]] Outcome try_format(ImageView source, const Spec& spec, const EncodeOptions& options);
/// Gives each of the trial's levels its FLIP, unless the source is HDR.
void add_flip(Trial& trial, ImageView source, const Texture& texture, const EncodeOptions& described);
/// The faces and layers of one texture as a whole: the sums of their sizes and times, and their mean errors.
[[nodiscard]] Trial combined(std::span<const Trial> parts);
/// For a source that has a stored texture.
[[nodiscard]] Outcome stored_outcome(const SourceImage& source);

/// Every format that can hold the image, at its defaults. BC4 and BC5 suit only grey images and normal maps.
/// `rgba16` suits only those that `described` has 16 bits for. The HDR formats suit HDR, and no others do.
[[nodiscard]] std::vector<Spec> suitable_specs(ImageView image, const EncodeOptions& described = {});
/// Other rates of the tunable formats among `tried`, to draw their curves.
[[nodiscard]] std::vector<Spec> curve_specs(const std::vector<Spec>& tried);
/// The same for all settings that lie on one curve.
[[nodiscard]] std::string curve_name(const Spec& spec);

/// With no `input`, the row is for a table of one picture, which does not show the role.
[[nodiscard]] Row trial_row(const std::string& input, const Trial& trial);
/// For the row of a map that is stored as another's texture: it takes no bytes, so that the rows add up.
void mark_as_shared(Row& row, const std::string& other);
/// The rate, its share of BC1's, its spread and the fetches.
void append_fill_rate(Row& row, const std::optional<FillRate>& rate);

}  // namespace wavetex::app
