// The adaptive encoder: rate-distortion optimisation in a basis that is not orthogonal.
//
// The problem. A level is a sum of bilinear hats: a coarse base, and on each finer grid three subbands of
// details. We want the stored values that minimise D + lambda R, the squared error plus lambda times the
// bits. Hats make the shader cheap, but they overlap from subband to subband, so quantising the exact
// transform would let the subbands' errors add up.
//
// The method is block coordinate descent (Gauss-Seidel), with the quantiser inside the loop. Hats of one
// subband do not overlap, so its least-squares values given all the others are one projection (hats.hpp).
// A *round* quantises the base, and then takes each subband from coarse to fine:
//
//   1. project: set its details to their least-squares values;
//   2. rotate them into their cells' colour bases, if the grid has any (cell_bases.hpp);
//   3. replace them with what will be stored;
//   4. rotate back and commit, so that later subbands, and the next round, make up for the error.
//
// Rounds differ in step 3, and in what they learn on the way. The first three, the *rehearsal*, only shrink
// each block as an ideal quantiser of Gaussian values would. That is cheap, and leaves the details with
// about the statistics that they will end with. Each settles one thing that the next depends on:
//
//   shape_round    each grid's block shape, and whether it has masks (shapes.hpp)
//   basis_round    each grid's palette of colour bases, and each cell's pick
//   class_round    the classes: the table of quantisers that blocks choose from (classes.hpp)
//
// Then `trellis_round` runs until the rate control is content (controls.cpp). It finds each block's convex
// hull of error against bits over the classes, takes the point whose slope is lambda (subband.hpp), and finds
// the bits by trellis-coded quantisation (trellis.hpp). It comes in two kinds: one also retrains the classes
// for the round after it, and one leaves them.
// `polish` ends a search for a size. It keeps grid 0 and every block's class, and runs the rest again, so
// that the coarser grids take up the broad part of grid 0's noise.
//
// A round starts by moving the aim of the texels that the decoder will clamp (plateaus.hpp), and ends by
// restoring a cut-out's coverage (cutout.hpp).
//
// With a budget, lambda is an output (budget.cpp).
//
// Errors are in squared 8-bit levels, summed over channels that are orthonormal in the level's metric
// (colour_basis.hpp).

#include "codecs/formats/adaptive/encoder.hpp"

#include <bit>
#include <cassert>
#include <cmath>
#include <span>
#include <utility>

#include "codecs/core/bits.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/formats/adaptive/colour_basis.hpp"
#include "codecs/formats/adaptive/cutout.hpp"

namespace wavetex::adaptive {
namespace {

/// The quantisers' unit is the square root of this times lambda: at high rates, distortion is in proportion
/// both to lambda and to the step's square.
constexpr float squared_step_per_lambda = 0.35F;
/// How far past a clamp the inside of an area aims: 1 level and this times the root of lambda, which is about
/// five standard deviations of the error.
constexpr float clamp_margin_per_root_lambda = 4;
/// Lambda has no bound where the index takes the whole budget.
constexpr float widest_clamp_margin = 64;
/// Classes are in units of the step, so they clip or waste bits once lambda has moved by this factor.
constexpr float stale_classes_ratio = 1.6F;
/// Classes are trained on about as many blocks as an image of this many texels has.
constexpr std::size_t training_texels = 200000;

/// What masks or colour bases must save to be worth their time in the sampler: the less of these two.
constexpr double penalty_bits_per_texel = 0.05;
constexpr double penalty_share_of_details = 0.04;

}  // namespace

template <class Body>
void Encoder::for_channels(Body body) {
  parallel_for(max_channels, [&](int c) {
    if (fits_[c]) body(*fits_[c]);
  });
}

Encoder::Encoder(ImageView image, const Setup& setup, std::optional<std::size_t> budget)
    : image_(image),
      setup_(setup),
      layout_(image.size(), setup.wrap, static_cast<int>(setup.grids.size())),
      bases_(setup.grids.size()),
      axes_(level_axes(image, setup.alpha, setup.metric)),
      clamps_(image, setup.is_normal_map ? 3 : 0, setup.alpha ? 4 : 3),
      flat_(setup.is_normal_map ? find_flat_area(image) : std::nullopt),
      budget_(budget) {
  parallel_for(max_channels, [&](int c) {
    const ChannelMix& mix = axes_.from_rgba[c];
    if (mix == ChannelMix{}) return;
    fits_[c].emplace(image, mix, layout_.period, setup.wrap, static_cast<int>(setup.grids.size()));
    if (flat_ && c < 3) fits_[c]->pin(flat_->pins, mixed(flat_->colour, mix));
  });
  // Without a budget, suppose 4 bpp.
  fit_class_count(budget.value_or(image.size().area() / 2));
  settings_.classes = layout_.classes = {BlockClass{}};
  make_subbands();
}

void Encoder::make_subbands() {
  subbands_.clear();
  for (int grid = static_cast<int>(layout_.grids.size()) - 1; grid >= 0; --grid) {
    DetailPlanes planes{};
    for (int c = 0; c < max_channels; ++c) planes[c] = fits_[c] ? &fits_[c]->details(grid) : nullptr;
    const DetailGrid& geometry = layout_.grids[grid];
    for (int index = 0; index < 3; ++index)
      subbands_.emplace_back(Details{planes, grid, index, geometry.size, geometry.block()}, geometry.masks,
                             flat_ ? &flat_->pins : nullptr);
  }
}

void Encoder::set_lambda(float lambda) {
  settings_.lambda = std::clamp(lambda, lowest_lambda, highest_lambda);
  settings_.step = std::sqrt(settings_.lambda * squared_step_per_lambda);
}

float lambda_of(const Header& header, Metric metric) {
  // Channel 0's axis has the length of the step.
  return squared_length({header.colour[0][0], header.colour[1][0], header.colour[2][0]}, metric) /
         squared_step_per_lambda;
}

/// Rounds and packs the base, and fills the header, which holds the steps.
void Encoder::quantise_base() {
  Header& header = layout_.header = {.base_widths = layout_.header.base_widths};
  std::vector<std::uint32_t> points(layout_.base_size().area());
  // On a regular pattern, every point of the base may lie off the flat area, and far from its colour.
  const bool has_pins =
      flat_ && flat_->pins.has_any(static_cast<int>(layout_.grids.size()), layout_.base_size());
  for (int c = 0, shift = 0; c < max_channels; shift += header.base_widths[c++]) {
    if (!fits_[c]) continue;
    const std::span<const float> values = fits_[c]->base().values();
    BaseQuantiser quantiser = base_surveys_[c][header.base_widths[c]];
    if (has_pins && c < 3)
      quantiser = with_value(quantiser, header.base_widths[c], mixed(flat_->colour, axes_.from_rgba[c]));
    const float step = quantiser.step;
    const float first = quantiser.first;
    fits_[c]->round_base(first, step, 1 << header.base_widths[c]);
    for (std::size_t i = 0; i < points.size() && header.base_widths[c] > 0; ++i)
      points[i] |= static_cast<std::uint32_t>(std::lround((values[i] - first) / step)) << shift;
    header.base_steps[c] = step / settings_.step;
    for (int primary = 0; primary < 3 && c < 3; ++primary) {
      header.colour[primary][c] = axes_.to_rgba[c][primary] * settings_.step;
      header.colour[primary][3] += axes_.to_rgba[c][primary] * first;
    }
    if (c == 3) header.alpha_scale = settings_.step;
    if (c == 3) header.alpha_offset = first;
  }
  base_.assign(layout_.base_bytes(), 0);
  BitWriter out(base_.data());
  const std::size_t width = layout_.base_size().width;
  for (std::size_t row = 0; row < points.size(); row += width) {
    for (std::size_t x = 0; x <= width; ++x) out.write(points[row + x % width], header.base_bits());
  }
}

/// A point has only so many bits. Where the grid's largest details would need more, its steps grow,
/// since clipping would cost far more than the precision.
int Encoder::coarsening_for(int grid) {
  // The largest value of a quantiser of width w is 2^w times this: its widest scale, at the compander's end.
  constexpr float reach = 1.75F * expand(1);
  std::array<float, max_channels> peaks{};
  parallel_for(max_channels, [&](int c) {
    if (!fits_[c]) return;
    std::int32_t peak = 0;  // The bits of magnitudes order as integers, which vectorises.
    for (const float value : fits_[c]->details(grid).values())
      peak = std::max(peak, std::bit_cast<std::int32_t>(std::abs(value)));
    peaks[c] = std::bit_cast<float>(peak) * hat_norm(grid) / (reach * settings_.step);
  });
  for (int coarsening = 0;; ++coarsening) {
    int total = 0;
    int widest = 0;
    for (const float peak : peaks) {
      const int width = static_cast<int>(std::bit_width(static_cast<unsigned>(peak) >> coarsening));
      total += width;
      widest = std::max(widest, width);
    }
    if ((total <= max_point_bits && widest <= max_width) || coarsening == max_coarsening) return coarsening;
  }
}

/// The bits that masks or colour bases must save. Each takes about a tenth of the sampler's time on a grid.
double Encoder::penalty_for(Use use) const {
  if (use != Use::if_worth_its_time) return 0;
  double bits = 0;
  for (const Subband& subband : subbands_)
    bits += static_cast<double>(subband.curve().bits_at(settings_.lambda));
  return std::min(penalty_bits_per_texel * static_cast<double>(layout_.size.area()),
                  penalty_share_of_details * bits);
}

void Encoder::choose_shapes(const std::vector<ShapeSurvey>& surveys) {
  for (std::size_t grid = 0; grid < surveys.size(); ++grid)
    surveys[grid].choose(penalty_for(setup_.grids[grid].masks) * settings_.lambda, layout_.grids[grid]);
  // Larger blocks have fewer cells, and so keep the index within a third of the budget.
  for (DetailGrid& grid : layout_.grids) {
    while (budget_ && layout_.index_bytes() > *budget_ / 3 && grid.shape < shape_count - 1 &&
           grid.cell_grid().area() > 1)
      ++grid.shape;
    grid.masks = grid.masks && grid.shape < masked_shape_count;
  }
}

void Encoder::choose_bases() {
  for (std::size_t grid = 0; grid < bases_.size(); ++grid) {
    // A palette may take an eighth of what the index leaves.
    const std::size_t room = budget_ ? (*budget_ - std::min(*budget_, layout_.index_bytes())) / 8 : SIZE_MAX;
    bases_[grid].choose(settings_.lambda,
                        static_cast<int>(std::min<std::size_t>(max_bases, room / basis_bytes)),
                        penalty_for(setup_.grids[grid].colour_bases));
    layout_.grids[grid].colour_bases = bases_[grid].palette();
  }
}

Quantisation Encoder::settings_for(int grid) const {
  Quantisation settings = settings_;
  settings.step *= static_cast<float>(1 << layout_.grids[grid].coarsening);
  return settings;
}

void Encoder::sample_blocks(const Subband& subband, std::vector<BlockErrors>& samples) const {
  const int grid = subband.details().grid;
  const int stride = 1 + static_cast<int>(layout_.size.area() / training_texels);
  // The coarse grids have few blocks, and the widest, so they are sampled twice as densely.
  subband.collect(settings_for(grid), grid < 2 ? stride : ceil_div(stride, 2), samples);
}

void Encoder::train(const std::vector<BlockErrors>& samples) {
  next_classes_ = train_classes(samples, settings_.tag_shift);
  classes_lambda_ = settings_.lambda;
}

void Encoder::begin_round() {
  const float margin = 1 + clamp_margin_per_root_lambda * std::sqrt(settings_.lambda);
  if (!layout_.grids.empty()) clamps_.aim(fits_, axes_, std::min(margin, widest_clamp_margin));
  parallel_for(max_channels, [&](int c) {
    if (!fits_[c]) return;
    fits_[c]->begin_round();
    base_surveys_[c] = survey_base(fits_[c]->base().values());
  });
}

/// Once a round has stored everything.
void Encoder::end_round() {
  if (setup_.cutoff && fits_[3]) keep_coverage(image_, *setup_.cutoff, *fits_[3], layout_.header);
}

/// Steps 1 to 4 for each subband, down to `finest_grid`. `replace(subband, its index)` is step 3.
template <class Replace>
void Encoder::sweep(Coarsening coarsening, const Job& job, Replace replace, int finest_grid) {
  for (std::size_t i = 0; i < subbands_.size() && subbands_[i].details().grid >= finest_grid; ++i) {
    job.throw_if_cancelled();
    const Details& details = subbands_[i].details();
    const int grid = details.grid;
    for_channels([&](HatFit& fit) { fit.project(grid, details.subband); });
    if (coarsening == Coarsening::choose && details.subband == 0)
      layout_.grids[grid].coarsening = coarsening_for(grid);
    bases_[grid].to_cell_bases(details);
    replace(subbands_[i], i);
    bases_[grid].to_level_basis(details);
    for_channels([&](HatFit& fit) { fit.commit(grid, details.subband); });
  }
}

/// A round of the rehearsal. `observe(subband)` sees each subband's least-squares values before they shrink.
template <class Observe>
void Encoder::shrinking_round(Coarsening coarsening, const Job& job, Observe observe) {
  begin_round();
  if (!subbands_.empty()) {
    choose_base_widths();
    quantise_base();
  }
  sweep(coarsening, job, [&](Subband& subband, std::size_t /*index*/) {
    subband.estimate();
    observe(std::as_const(subband));
    subband.shrink(settings_.lambda);
  });
}

void Encoder::shape_round(const Job& job) {
  std::vector<ShapeSurvey> surveys(layout_.grids.size());
  shrinking_round(Coarsening::keep, job, [&](const Subband& subband) {
    const int grid = subband.details().grid;
    surveys[grid].add(subband.details(), settings_.lambda, setup_.grids[grid].masks != Use::never);
  });
  choose_shapes(surveys);
  fit_lambda_to_budget(lowest_lambda);
  make_subbands();  // Last, since it discards the curves.
}

void Encoder::basis_round(const Job& job) {
  const bool has_colour = fits_[1].has_value();
  shrinking_round(Coarsening::keep, job, [&](const Subband& subband) {
    const int grid = subband.details().grid;
    assert(bases_[grid].palette().empty());  // So the details are still in the level's basis.
    if (has_colour && setup_.grids[grid].colour_bases != Use::never) bases_[grid].observe(subband.details());
  });
  choose_bases();
  fit_lambda_to_budget(lowest_lambda);
}

void Encoder::class_round(const Job& job) {
  std::vector<BlockErrors> samples;
  shrinking_round(Coarsening::choose, job, [&](const Subband& subband) { sample_blocks(subband, samples); });
  train(samples);
  fit_lambda_to_budget(lowest_lambda);
  count_wide_values();
}

void Encoder::trellis_round(const Job& job, bool retrain) {
  // The blocks' hulls go no further down, so neither may a cut.
  const float lowest = settings_.lambda / hull_reach;
  // Finer subbands come later, and take far longer.
  const auto progress = [&](std::size_t done) {
    return static_cast<double>(square(done)) / static_cast<double>(square(subbands_.size()));
  };
  std::vector<BlockErrors> samples;
  std::int64_t spent_bits = 0;

  stream_lambda_ = settings_.lambda;
  begin_round();
  choose_base_widths();
  quantise_base();
  sweep(Coarsening::choose, job, [&](Subband& subband, std::size_t i) {
    const Quantisation settings = settings_for(subband.details().grid);
    subband.weigh(settings);
    if (retrain) sample_blocks(subband, samples);
    allocate(i, stream_room() - spent_bits, lowest);
    subband.quantise(settings, job.part(progress(i), progress(i + 1)));
    spent_bits += subband.bits();
  });
  end_round();
  if (retrain) train(samples);
  fit_lambda_to_budget(lowest);
}

void Encoder::rehearse(const Job& job) {
  if (budget_) {
    for (Subband& subband : subbands_) subband.estimate();
    fit_lambda_to_budget(lowest_lambda);
  }
  shape_round(job);
  basis_round(job);
}

void Encoder::polish(const Job& job) {
  if (layout_.grids.empty()) return;
  const float found = settings_.lambda;
  set_lambda(stream_lambda_);
  begin_round();
  quantise_base();
  const auto requantise = [&](Subband& subband, std::size_t /*index*/) {
    subband.quantise(settings_for(subband.details().grid), job);
  };
  sweep(Coarsening::keep, job, requantise, 1);
  end_round();
  set_lambda(found);
}

/// Takes the classes that were trained last, or trains them anew if lambda has left them behind.
void Encoder::adopt_classes(const Job& job) {
  if (next_classes_.empty()) class_round(job);
  if (const float lambda = settings_.lambda;
      std::max(lambda / classes_lambda_, classes_lambda_ / lambda) > stale_classes_ratio) {
    class_round(job);
    set_lambda(lambda);
  }
  // If even the index is over the budget, drop the widest classes.
  layout_.classes = next_classes_;
  const std::size_t per_size = 8 >> layout_.tag_shift;
  while (budget_ && layout_.index_bytes() > *budget_ && layout_.classes.size() > per_size)
    layout_.classes.resize(layout_.classes.size() - per_size);
  settings_.classes = layout_.classes;
}

void Encoder::quantise(const Job& job, bool retrain) {
  constexpr int most_raises = 4;
  adopt_classes(job);
  for (int raises = 0; raises < most_raises && raise_clipping_lambda(); ++raises) adopt_classes(job);
  trellis_round(job, retrain);
}

const Layout& Encoder::layout() {
  ByteWriter stream;
  for (std::size_t g = 0; g < layout_.grids.size(); ++g) {
    DetailGrid& grid = layout_.grids[g];
    grid.cells = Grid<Cell>(grid.cell_grid());
    for (int y = 0; y < grid.cells.height(); ++y) {
      for (int x = 0; x < grid.cells.width(); ++x) {
        Cell& cell = grid.cells.at(x, y);
        cell.place = static_cast<std::uint32_t>(stream.size() / 4) | bases_[g].index(x, y) << offset_bits;
        for (int i = 0; i < 12; ++i) {
          const Subband& subband = subbands_[subbands_.size() - 3 * (g + 1) + i / 4];
          cell.tags[i / 4][i % 4] = subband.tag(2 * x + i % 2, 2 * y + i / 2 % 2);
          stream.append(subband.stream_of(2 * x + i % 2, 2 * y + i / 2 % 2));
        }
        stream.align(4);
        assert(stream.size() / 4 < std::size_t{1} << offset_bits);
      }
    }
  }
  layout_.stream = stream_ = stream.finish();
  layout_.base = base_;
  return layout_;
}

}  // namespace wavetex::adaptive
