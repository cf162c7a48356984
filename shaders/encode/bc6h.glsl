// BC6H's real-time path, as in codecs/formats/bc6h/, whose files give the reasons: one line, and for hard blocks
// two, in the partition of least estimated error. A block of one subset is treated as one of two whose second
// is empty.

const vec4 rgb = vec4(1.0, 1.0, 1.0, 0.0);
const bool has_sign = SIGNED_HDR == 1;

// `texels` become offsets from `origin`, on the scale along which BC6H interpolates.
vec3 origin;
vec3 weights[16];

void weigh_texels() {
  vec3 heaviest = vec3(0.0);
  for (int i = 0; i < 16; ++i) {
    // A rendered picture may hold anything.
    vec3 light = clamp(mix(texels[i].rgb, vec3(0.0), isnan(texels[i].rgb)), has_sign ? -65504.0 : 0.0, 65504.0);
    uint red_green = packHalf2x16(light.rg);
    ivec3 halves = ivec3(uvec3(red_green, red_green >> 16, packHalf2x16(light.bb)) & 0x7FFFu);
    vec3 value = (vec3(halves) + 0.5) * SCALE_PER_HALF * (has_sign ? sign(light) : vec3(1.0));
    if (i == 0) origin = value;
    texels[i] = vec4(value - origin, 0.0);
    ivec3 bits = (halves << 13) + ((127 - 15) << 23);
    ivec3 slope = (bits & 0x7F800000) - floatBitsToInt(intBitsToFloat(bits) + BLACK_LEVEL);
    weights[i] = intBitsToFloat(floatBitsToInt(1.0) + 2 * slope);
    heaviest = max(heaviest, weights[i]);
  }
  for (int i = 0; i < 16; ++i) weights[i] = max(weights[i], heaviest * LEAST_WEIGHT_SHARE);
}

// The share of the second end that the decoder gives an index.
float place_of(float index, float last) { return round(index * 64.0 / last) / 64.0; }

// The stretch of a subset's principal axis, turned so that the anchor lies in its first half.
Line turned_span(uint mask, vec4 anchor) {
  Line span = span_of(mask, spread_of(mask, rgb));
  return distance(anchor, span.b) < distance(anchor, span.a) ? Line(span.b, span.a) : span;
}

// A line before its ends are rounded, and how far its best `b` moves back when `a` is moved on by 1.
struct IdealLine {
  vec3 a;
  vec3 b;
  vec3 coupling;
};

// Weighted least squares, for the indices that a subset of two gets along its span.
IdealLine fit_subset(uint mask, vec4 anchor) {
  Line span = turned_span(mask, anchor);
  vec3 weight = vec3(0.0), place = vec3(0.0), place_squared = vec3(0.0), value = vec3(0.0), product = vec3(0.0);
  for (int i = 0; i < 16; ++i) {
    float at = place_of(nearest_step(span, i, 7.0), 7.0);
    vec3 counted = member(mask, i) * weights[i];
    weight += counted;
    place += counted * at;
    place_squared += counted * at * at;
    value += counted * texels[i].rgb;
    product += counted * at * texels[i].rgb;
  }
  vec3 mean_place = place / weight;
  vec3 spread = place_squared - place * mean_place;
  vec3 least_spread = 1e-5 * weight;
  vec3 slope = mix(vec3(0.0), (product - value * mean_place) / max(spread, least_spread), greaterThan(spread, least_spread));
  vec3 a = value / weight - slope * mean_place;
  return IdealLine(a, a + slope, min((place - place_squared) / max(place_squared, least_spread), 1.0));
}

struct Mode {
  int index;
  uint number;
  bool has_deltas;
  // From one code to the next.
  float stride;
  vec3 reach;
};

Mode mode_at(int index) {
  uint word = look_up(MODES, uint(index));
  uint bits = (word >> 8) & 255u;
  uvec3 delta_bits = (uvec3(word) >> uvec3(16u, 20u, 24u)) & 15u;
  bool has_deltas = delta_bits.r < bits;
  return Mode(index, word & 255u, has_deltas, float(1u << (16u - bits)), vec3(uvec3(1u) << (delta_bits - uint(has_deltas))));
}

// `needed` is how far the other endpoints lie from the first.
Mode choose_mode(vec3 needed, int first, int end) {
  int best = first;
  float least = 1e30;
  for (int index = first; index < end; ++index) {
    Mode mode = mode_at(index);
    vec3 short_by = max(needed - (mode.reach - 0.5) * mode.stride, 0.0);
    float cost = ROUNDING_COST * mode.stride * mode.stride + dot(short_by, short_by);
    best = cost < least ? index : best;
    least = min(least, cost);
  }
  return mode_at(best);
}

float middle_of(Mode mode) { return mode.stride > 1.0 ? 0.5 : 0.0; }
float top_of(Mode mode) { return round((has_sign ? 32768.0 : 65536.0) / mode.stride) - 1.0; }
float bottom_of(Mode mode) { return has_sign ? -top_of(mode) : 0.0; }

// Not yet rounded.
vec3 code_of(vec3 value, Mode mode) {
  vec3 steps = (value + origin) / mode.stride;
  return clamp(sign(steps) * max(abs(steps) - middle_of(mode), 0.0), bottom_of(mode), top_of(mode));
}

vec3 value_of(vec3 code, Mode mode) {
  vec3 past = mix(vec3(middle_of(mode)), vec3(1.0 - 1.0 / mode.stride), equal(abs(code), vec3(top_of(mode))));
  return sign(code) * (abs(code) + past) * mode.stride - origin;
}

vec3 round_end(vec3 wanted, vec3 axis, vec3 low, vec3 high, bool slides) {
  vec3 best = vec3(0.0);
  float least = 1e30;
  for (int i = 0; i < (slides ? 3 : 1); ++i) {
    vec3 code = round(clamp(wanted + axis * (i == 0 ? 0.0 : i == 1 ? -SLIDE_STEPS : SLIDE_STEPS), low, high));
    float along = dot(code - wanted, axis);
    float cost = dot(code - wanted, code - wanted) - SLIDE_DISCOUNT * along * along;
    best = cost < least ? code : best;
    least = min(least, cost);
  }
  return best;
}

vec3 axis_of(vec3 a, vec3 b) { return (b - a) * inversesqrt(max(dot(b - a, b - a), 1.0)); }

// Where the second end should be, now that the first has missed by `miss`.
vec3 making_up(vec3 b, vec3 miss, vec3 axis, vec3 coupling) {
  return b - (miss - SLIDE_DISCOUNT * dot(miss, axis) * axis) * coupling;
}

struct Fit {
  Mode mode;
  // A column for each endpoint.
  mat4x3 codes;
  // Sixteen of 4 bits.
  uvec2 indices;
  float error;
};

// `mask` is the second subset's texels. If there are none, `second` repeats `first`.
Fit round_lines(IdealLine first, IdealLine second, uint mask, int anchor) {
  bool is_split = mask != 0u;
  vec3 needed = max(abs(first.b - first.a), max(abs(second.a - first.a), abs(second.b - first.a)));
  Mode mode = choose_mode(needed, is_split ? 0 : FIRST_MODE_OF_ONE_SUBSET, is_split ? FIRST_MODE_OF_ONE_SUBSET : MODE_COUNT);
  mat4x3 wanted = mat4x3(code_of(first.a, mode), code_of(first.b, mode), code_of(second.a, mode), code_of(second.b, mode));

  // The first endpoint goes half way to meet those that are out of its reach.
  vec3 above = max(wanted[1], max(wanted[2], wanted[3])) - wanted[0] - mode.reach + 1.0;
  vec3 below = wanted[0] - min(wanted[1], min(wanted[2], wanted[3])) - mode.reach;
  vec3 axis = axis_of(wanted[0], wanted[1]);
  vec3 low = vec3(bottom_of(mode)), high = vec3(top_of(mode));
  mat4x3 codes;
  codes[0] = round_end(wanted[0] + 0.5 * (max(above, 0.0) - max(below, 0.0)), axis, low, high, is_split);
  low = max(codes[0] - mode.reach, low);
  high = min(codes[0] + mode.reach - 1.0, high);
  codes[1] = round_end(making_up(wanted[1], codes[0] - wanted[0], axis, first.coupling), axis, low, high, is_split);
  axis = axis_of(wanted[2], wanted[3]);
  codes[2] = round_end(wanted[2], axis, low, high, is_split);
  codes[3] = round_end(making_up(wanted[3], codes[2] - wanted[2], axis, second.coupling), axis, low, high, is_split);

  mat4x3 ends = mat4x3(value_of(codes[0], mode), value_of(codes[1], mode), value_of(codes[2], mode), value_of(codes[3], mode));
  float last = is_split ? 7.0 : 15.0;
  Fit fit = Fit(mode, codes, uvec2(0u), 0.0);
  for (int i = 0; i < 16; ++i) {
    bool in_second = ((mask >> i) & 1u) != 0u;
    vec3 start = in_second ? ends[2] : ends[0];
    vec3 span = (in_second ? ends[3] : ends[1]) - start;
    vec3 offset = texels[i].rgb - start;
    float most = i == 0 || i == anchor ? (last - 1.0) / 2.0 : last;
    float index = round(clamp(last * dot(weights[i] * span, offset) / max(dot(weights[i] * span, span), 1e-9), 0.0, most));
    vec3 miss = offset - span * place_of(index, last);
    fit.error += dot(weights[i], miss * miss);
    fit.indices[i >> 3] |= uint(index) << (4 * (i & 7));
  }
  return fit;
}

// Weighted sums over texels: of 1; of r, g, b; of rr, gg, bb; and of rg, gb, br.
struct Moments {
  float weight;
  vec3 values;
  vec3 squares;
  vec3 products;
};

Moments moments_of(uint mask, vec3 scale, float per_weight) {
  Moments sums = Moments(0.0, vec3(0.0), vec3(0.0), vec3(0.0));
  for (int i = 0; i < 16; ++i) {
    float weight = member(mask, i) * dot(weights[i], vec3(per_weight));
    vec3 value = texels[i].rgb * scale;
    sums.weight += weight;
    sums.values += weight * value;
    sums.squares += weight * value * value;
    sums.products += weight * value * value.gbr;
  }
  return sums;
}

float estimated_error(Moments sums) {
  vec3 mean = sums.values / sums.weight;
  vec3 variance = sums.squares - mean * sums.values;
  vec3 covariance = sums.products - mean * sums.values.gbr;
  float trace = variance.r + variance.g + variance.b;
  return (dot(variance, variance.gbr) - dot(covariance, covariance)) / max(trace, 1e-3) + INDEX_ERROR_SHARE * trace;
}

uint best_partition() {
  vec3 mean_weight = vec3(0.0);
  for (int i = 0; i < 16; ++i) mean_weight += weights[i] / 16.0;
  vec3 scale = sqrt(mean_weight);
  float per_weight = 1.0 / dot(mean_weight, vec3(1.0));
  Moments total = moments_of(whole, scale, per_weight);
  uint best = 0u;
  float least = 1e30;
  for (uint shape = 0u; shape < uint(PARTITION_COUNT); ++shape) {
    Moments part = moments_of(look_up(PARTITION_MASKS, shape), scale, per_weight);
    Moments rest = Moments(total.weight - part.weight, total.values - part.values, total.squares - part.squares, total.products - part.products);
    float error = abs(estimated_error(part) + estimated_error(rest));
    best = error < least ? shape : best;
    least = min(least, error);
  }
  return best;
}

// Leaves `position` after the last endpoint's bits.
uvec4 pack_endpoints(Fit fit, out uint position) {
  uvec4 block = uvec4(fit.mode.number, 0u, 0u, 0u);
  vec3 base = fit.mode.has_deltas ? fit.codes[0] : vec3(0.0);
  uint end = look_up(FIRST_FIELDS, uint(fit.mode.index + 1));
  position = 0u;
  for (uint i = look_up(FIRST_FIELDS, uint(fit.mode.index)); i < end; ++i) {
    uint field = look_up(FIELDS, i);
    uint count = (field >> 8) & 255u, endpoint = (field >> 24) & 15u, channel = field >> 28;
    vec3 stored = endpoint == 0u ? fit.codes[0] : (endpoint == 1u ? fit.codes[1] : endpoint == 2u ? fit.codes[2] : fit.codes[3]) - base;
    uint code = uint(int(channel == 0u ? stored.r : channel == 1u ? stored.g : stored.b));
    position = field & 255u;
    put(block, position, (code >> ((field >> 16) & 255u)) & ((1u << count) - 1u), count);
  }
  return block;
}

uvec4 encode_bc6h() {
  weigh_texels();
  Line span = turned_span(whole, texels[0]);
  IdealLine line = IdealLine(span.a.rgb, span.b.rgb, vec3(0.0));
  Fit fit = round_lines(line, line, 0u, 0);
  uint shape = 0u;
  int anchor = 0;
  if (fit.error > HARD_ERROR) {
    shape = best_partition();
    uint mask = look_up(PARTITION_MASKS, shape);
    int second_anchor = int(look_up(ANCHORS, shape));
    vec4 anchored = second_anchor == 2 ? texels[2] : second_anchor == 8 ? texels[8] : texels[15];
    Fit split = round_lines(fit_subset(mask ^ whole, texels[0]), fit_subset(mask, anchored), mask, second_anchor);
    if (split.error < fit.error) {
      fit = split;
      anchor = second_anchor;
    }
  }
  uint position;
  uvec4 block = pack_endpoints(fit, position);
  if (anchor != 0) put(block, position, shape, uint(PARTITION_BITS));
  uint index_bits = anchor != 0 ? 3u : 4u;
  for (int i = 0; i < 16; ++i) put(block, position, (fit.indices[i >> 3] >> (4 * (i & 7))) & 15u, index_bits - uint(i == 0 || i == anchor));
  return block;
}
