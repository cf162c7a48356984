#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "codecs/formats/adaptive/base.hpp"
#include "codecs/formats/adaptive/cell_bases.hpp"
#include "codecs/formats/adaptive/hats.hpp"
#include "codecs/formats/adaptive/plateaus.hpp"
#include "codecs/formats/adaptive/shapes.hpp"
#include "codecs/formats/adaptive/subband.hpp"
#include "codecs/image/margins.hpp"

namespace wavetex::adaptive {

/// Whether a grid gets a feature that slows the sampler.
enum class Use { never, if_worth_its_time, if_it_saves_bits };

struct GridPolicy {
  Use masks = Use::never;
  Use colour_bases = Use::never;
};

/// What is decided before a level is encoded.
struct Setup {
  bool alpha = false;
  Wrap wrap = Wrap::repeat;
  /// An entry for each grid.
  std::vector<GridPolicy> grids;
  Metric metric = Metric::plain;
  bool is_normal_map = false;
  /// Of the alpha test, if alpha is a cut-out.
  std::optional<float> cutoff;
};

/// Improves one level's hats round by round. Each round visits the base and then the subbands from
/// coarse to fine, and lets each make up for the errors of the others. encoder.cpp has the overview.
class Encoder {
 public:
  /// Below this lambda, more bits would change no 8-bit texel.
  static constexpr float lowest_lambda = 0.01F;
  /// High enough to drop every detail of an 8-bit image, and within RateCurve's bins.
  static constexpr float highest_lambda = 1e7F;

  /// With a `budget`, in bytes, rounds find their own lambda and stay within it if the index does.
  Encoder(ImageView image, const Setup& setup, std::optional<std::size_t> budget);
  Encoder(const Encoder&) = delete;
  Encoder& operator=(const Encoder&) = delete;

  /// Cheap rounds that bring the hats near their final values, and settle the block shapes and colour bases.
  void rehearse(const Job& job);
  /// A round with the trellis. With a budget, `lambda` afterwards is what the round found.
  void quantise(const Job& job, bool retrain);
  /// After the last `quantise`: lets the coarser grids make up for the finer ones' errors, in the same bits.
  void polish(const Job& job);

  /// Of each grid, with the masks and colour bases that the rehearsal gave it.
  [[nodiscard]] const std::vector<DetailGrid>& grids() const { return layout_.grids; }
  /// Whether the rehearsal gave any grid masks.
  [[nodiscard]] bool has_masks() const { return std::ranges::any_of(layout_.grids, &DetailGrid::masks); }
  [[nodiscard]] float lambda() const { return settings_.lambda; }
  void set_lambda(float lambda);
  /// That of the last `quantise`. To keep a budget, it may be above what `lambda` was before.
  [[nodiscard]] float stream_lambda() const { return stream_lambda_; }
  /// A weight for each region's error; see Quantisation.
  [[nodiscard]] Plane& importance() { return settings_.importance; }
  /// The size with no base and no details.
  [[nodiscard]] std::size_t index_bytes() const { return layout_.index_bytes(); }
  /// After the rehearsal: about the size that the level would have at this lambda.
  [[nodiscard]] std::size_t bytes_at(float lambda) const;
  /// Before the first `quantise`.
  void set_budget(std::size_t bytes);

  /// The result of the last `quantise`. It points into the encoder.
  [[nodiscard]] const Layout& layout();

 private:
  /// Whether a round chooses each grid's `coarsening` anew. Only rounds that use classes need it.
  enum class Coarsening { keep, choose };

  void shape_round(const Job& job);
  void basis_round(const Job& job);
  void class_round(const Job& job);
  void trellis_round(const Job& job, bool retrain);
  template <class Observe>
  void shrinking_round(Coarsening coarsening, const Job& job, Observe observe);
  template <class Replace>
  void sweep(Coarsening coarsening, const Job& job, Replace replace, int finest_grid = 0);

  void adopt_classes(const Job& job);
  void begin_round();
  void make_subbands();
  [[nodiscard]] Quantisation settings_for(int grid) const;
  void sample_blocks(const Subband& subband, std::vector<BlockErrors>& samples) const;
  void train(const std::vector<BlockErrors>& samples);
  void quantise_base();
  void end_round();
  [[nodiscard]] int coarsening_for(int grid);
  void choose_shapes(const std::vector<ShapeSurvey>& surveys);
  void choose_bases();
  [[nodiscard]] double penalty_for(Use use) const;
  template <class Body>
  void for_channels(Body body);

  // These are in budget.cpp.
  void fit_class_count(std::size_t level_bytes);
  void fit_lambda_to_budget(float lowest);
  void count_wide_values();
  [[nodiscard]] bool raise_clipping_lambda();
  [[nodiscard]] BaseWidths base_widths(float lambda, std::size_t room) const;
  void choose_base_widths();
  [[nodiscard]] std::int64_t stream_room() const;
  [[nodiscard]] std::int64_t padding_bits(std::size_t count) const;
  [[nodiscard]] RateCurve::Cut cut_for(std::size_t first_unspent, std::int64_t bits, float lowest) const;
  void allocate(std::size_t index, std::int64_t room, float lowest);

  ImageView image_;
  Setup setup_;
  Layout layout_;
  std::vector<CellBases> bases_;
  LevelAxes axes_;
  Clamps clamps_;
  std::optional<FlatArea> flat_;
  HatFits fits_;
  /// As of the start of the last round.
  std::array<BaseSurvey, max_channels> base_surveys_{};
  /// From coarse to fine.
  std::vector<Subband> subbands_;
  std::optional<std::size_t> budget_;
  Quantisation settings_;
  std::vector<BlockClass> next_classes_;
  /// The lambda that they were trained at.
  float classes_lambda_ = 1;
  float stream_lambda_ = 1;
  /// How many values are stored, if they are wide (budget.cpp); else 0.
  std::int64_t wide_values_ = 0;
  Bytes base_;
  Bytes stream_;
};

/// The lambda of the last round that a level was encoded with.
[[nodiscard]] float lambda_of(const Header& header, Metric metric);

}  // namespace wavetex::adaptive
