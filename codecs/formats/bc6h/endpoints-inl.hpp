// Choosing a mode for a block's lines, and rounding their ends to its codes.
//
// The modes trade precision for reach: the more bits the first endpoint has, the nearer to it the others must
// lie.

#if defined(WAVETEX_BC6H_ENDPOINTS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef WAVETEX_BC6H_ENDPOINTS_INL
#undef WAVETEX_BC6H_ENDPOINTS_INL
#else
#define WAVETEX_BC6H_ENDPOINTS_INL
#endif

#include <array>
#include <cstdint>

#include "codecs/formats/bc6h/block.hpp"
#include "codecs/formats/bc6h/lines-inl.hpp"
#include "codecs/formats/bc6h/tuning.hpp"

HWY_BEFORE_NAMESPACE();
namespace wavetex::bc6h::HWY_NAMESPACE {

/// The codes of each lane's mode.
struct Quantiser {
  Int mode;
  /// From one code to the next.
  Float step;
  /// As `reach_of`.
  Colour<3> reach;
};

using simd::HWY_NAMESPACE::select;

HWY_INLINE Quantiser select(Mask mask, const Quantiser& yes, const Quantiser& no) {
  return {select(mask, yes.mode, no.mode), select(mask, yes.step, no.step),
          select(mask, yes.reach, no.reach)};
}

/// The mode in which rounding the ends, and pulling in those that are out of reach, seems to cost least.
/// Modes whose step is `shunned_step` are passed over.
template <std::size_t N>
Quantiser choose_mode(const Lines<N>& lines, Float shunned_step = 0) {
  Colour<3> needed;
  for (std::size_t c = 0; c < 3; ++c) {
    needed[c] = abs(lines[0].b[c] - lines[0].a[c]);
    if constexpr (N == 2)
      needed[c] = max(needed[c], max(abs(lines[1].a[c] - lines[0].a[c]), abs(lines[1].b[c] - lines[0].a[c])));
  }
  Quantiser best{0, 0, {0, 0, 0}};
  Float least = 1e30F;
  constexpr int first = N == 1 ? first_mode_of_one_subset : 0;
  constexpr int end = N == 1 ? reserved_mode : first_mode_of_one_subset;
  HWY_UNROLL(10)
  for (int mode = first; mode < end; ++mode) {
    const float step = step_of(modes[mode]);
    Quantiser trial{mode, step};
    Float cost = step * step * rounding_cost;
    for (std::size_t c = 0; c < 3; ++c) {
      const float reach = reach_of(modes[mode], c);
      trial.reach[c] = reach;
      cost += squared(max(needed[c] - (reach - 0.5F) * step, 0));
    }
    const Mask better = (cost < least) & !(shunned_step == Float(step));
    best = select(better, trial, best);
    least = select(better, cost, least);
  }
  return best;
}

/// Turns values, as `Source` has them, into a mode's codes, and back.
class Codes {
 public:
  HWY_INLINE Codes(const Source& source, const Quantiser& quantiser)
      : source_(source),
        quantiser_(quantiser),
        per_step_(1 / quantiser.step),
        middle_(select(quantiser.step > 1, Float(0.5F), 0)),
        top_((source.is_signed ? 32768 : 65536) * per_step_ - 1),
        bottom_(source.is_signed ? -top_ : 0) {}

  /// Not yet rounded.
  [[nodiscard]] HWY_INLINE Colour<3> of(const Colour<3>& value) const {
    Colour<3> code;
    for (std::size_t c = 0; c < 3; ++c) {
      const Float steps = (value[c] + source_.origin[c]) * per_step_;
      code[c] = clamp(with_sign_of(max(abs(steps) - middle_, 0), steps), bottom_, top_);
    }
    return code;
  }

  /// A code stands for the middle of its step, except that 0 and the top code stand for the ends of the
  /// scale.
  [[nodiscard]] HWY_INLINE Colour<3> value_of(const Colour<3>& code) const {
    Colour<3> value;
    for (std::size_t c = 0; c < 3; ++c) {
      const Float size = abs(code[c]);
      const Float steps = select(size == Float(0), 0, size + select(size == top_, 1 - per_step_, middle_));
      value[c] = with_sign_of(steps * quantiser_.step, code[c]) - source_.origin[c];
    }
    return value;
  }

  template <std::size_t N>
  [[nodiscard]] HWY_INLINE Lines<N> values_of(const Lines<N>& codes) const {
    Lines<N> lines;
    for (std::size_t s = 0; s < N; ++s) lines[s] = {value_of(codes[s].a), value_of(codes[s].b)};
    return lines;
  }

  /// The least and the greatest codes: of any endpoint, or of the others once the first is `base`.
  [[nodiscard]] HWY_INLINE Line<3> limits() const {
    return {{bottom_, bottom_, bottom_}, {top_, top_, top_}};
  }
  [[nodiscard]] HWY_INLINE Line<3> limits(const Colour<3>& base) const {
    Line<3> box;
    for (std::size_t c = 0; c < 3; ++c) {
      box.a[c] = max(base[c] - quantiser_.reach[c], bottom_);
      box.b[c] = min(base[c] + quantiser_.reach[c] - 1, top_);
    }
    return box;
  }

  /// Whether the mode can store these codes.
  template <std::size_t N>
  [[nodiscard]] HWY_INLINE Mask holds(const Lines<N>& codes) const {
    const Line<3> box = limits(codes[0].a);
    Float beyond = 0;
    for (const Line<3>& line : codes) {
      for (std::size_t c = 0; c < 3; ++c)
        beyond = max(beyond, max(box.a[c] - min(line.a[c], line.b[c]), max(line.a[c], line.b[c]) - box.b[c]));
    }
    return beyond == Float(0);
  }

 private:
  const Source& source_;
  Quantiser quantiser_;
  Float per_step_;
  Float middle_;
  Float top_;
  Float bottom_;
};

/// Rounds an end of a line whose unit direction is `axis`. Indices make up for much of a move along the line,
/// but for none across it, so the nearest codes are not always the best. If it `slides`, which pays only in
/// the coarse modes of two subsets, it also tries from a little way along the line in each direction.
HWY_INLINE Colour<3> round_end(const Colour<3>& wanted, const Colour<3>& axis, const Line<3>& limits,
                               bool slides) {
  Colour<3> best;
  Float least = 1e30F;
  for (const float slide : {0.0F, -slide_steps, slide_steps}) {
    Colour<3> code;
    for (std::size_t c = 0; c < 3; ++c)
      code[c] = round(clamp(wanted[c] + axis[c] * slide, limits.a[c], limits.b[c]));
    if (!slides) return code;
    const Colour<3> miss = difference(code, wanted);
    const Float cost = dot(miss, miss) - slide_discount * squared(dot(miss, axis));
    best = slide == 0 ? code : select(cost < least, code, best);
    least = min(least, cost);
  }
  return best;
}

/// Codes near the ideal lines that the mode can store.
template <std::size_t N>
Lines<N> quantise(const IdealLines<N>& ideal, const Codes& codes, const Quantiser& quantiser) {
  Lines<N> wanted;
  for (std::size_t s = 0; s < N; ++s) wanted[s] = {codes.of(ideal.lines[s].a), codes.of(ideal.lines[s].b)};
  // The first endpoint goes half way to meet those that are out of its reach.
  Colour<3> base = wanted[0].a;
  for (std::size_t c = 0; c < 3; ++c) {
    Float low = wanted[0].b[c];
    Float high = low;
    if constexpr (N == 2) {
      low = min(low, min(wanted[1].a[c], wanted[1].b[c]));
      high = max(high, max(wanted[1].a[c], wanted[1].b[c]));
    }
    base[c] +=
        0.5F * (max(high - base[c] - quantiser.reach[c] + 1, 0) - max(base[c] - low - quantiser.reach[c], 0));
  }
  Lines<N> rounded;
  Line<3> limits = codes.limits();
  for (std::size_t s = 0; s < N; ++s) {
    Colour<3> axis = difference(wanted[s].b, wanted[s].a);
    const Float unit = 1 / sqrt(max(dot(axis, axis), 1));
    for (Float& component : axis) component = component * unit;
    rounded[s].a = round_end(s == 0 ? base : wanted[s].a, axis, limits, N == 2);
    if (s == 0) limits = codes.limits(rounded[0].a);
    // `b` makes up for what `a` missed across the line.
    Colour<3> miss = difference(rounded[s].a, wanted[s].a);
    miss = along(miss, axis, -slide_discount * dot(miss, axis));
    Colour<3> end;
    for (std::size_t c = 0; c < 3; ++c) end[c] = wanted[s].b[c] - miss[c] * ideal.coupling[s][c];
    rounded[s].b = round_end(end, axis, limits, N == 2);
  }
  return rounded;
}

}  // namespace wavetex::bc6h::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
