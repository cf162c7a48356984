// A block's texels, and the line fit that the encoders share: the steps of codecs/simd/fit-inl.hpp.
// A mask has a bit for each texel that takes part. Channels that a format ignores are set to zero.

layout(binding = 0) uniform sampler2D source;
uniform int level;

const uint whole = 0xFFFFu;
vec4 texels[16];

// In levels from 0 to 255. For an HDR format, SIGNED_HDR is defined as 0 or 1, and they are light.
void load_block(ivec2 block) {
  ivec2 last = textureSize(source, level) - 1;
  for (int i = 0; i < 16; ++i) {
    texels[i] = texelFetch(source, min(4 * block + ivec2(i & 3, i >> 2), last), level);
#ifndef SIGNED_HDR
    texels[i] = round(255.0 * texels[i]);
#endif
  }
}

float member(uint mask, int texel) { return float((mask >> texel) & 1u); }

// For each channel, whether all texels have this value.
bvec4 all_equal(vec4 value) {
  vec4 apart = vec4(0.0);
  for (int i = 0; i < 16; ++i) apart = max(apart, abs(texels[i] - value));
  return equal(apart, vec4(0.0));
}

// Whether alpha is only 0 and 255, and so must stay exact: see codecs/simd/binary_alpha-inl.hpp.
bool has_binary_alpha() {
  float farthest = 0.0;
  for (int i = 0; i < 16; ++i) farthest = max(farthest, min(texels[i].a, 255.0 - texels[i].a));
  return farthest == 0.0;
}

struct Spread {
  float count;
  vec4 mean;
  mat4 scatter;
};

Spread spread_of(uint mask, vec4 channels) {
  Spread spread = Spread(max(float(bitCount(mask)), 1.0), vec4(0.0), mat4(0.0));
  for (int i = 0; i < 16; ++i) spread.mean += member(mask, i) * texels[i];
  spread.mean *= channels / spread.count;
  for (int i = 0; i < 16; ++i) {
    vec4 offset = member(mask, i) * (texels[i] * channels - spread.mean);
    spread.scatter += outerProduct(offset, offset);
  }
  return spread;
}

vec4 principal_axis(mat4 scatter) {
  vec4 axis = scatter[0];
  float widest = scatter[0][0];
  for (int c = 1; c < 4; ++c) {
    axis = scatter[c][c] > widest ? scatter[c] : axis;
    widest = max(widest, scatter[c][c]);
  }
  return widest > 0.2 ? normalize(scatter * axis / widest) : vec4(0.0);
}

struct Line {
  vec4 a;
  vec4 b;
};

Line span_of(uint mask, Spread spread) {
  vec4 axis = principal_axis(spread.scatter);
  vec2 range = vec2(0.0);
  for (int i = 0; i < 16; ++i) {
    float position = member(mask, i) * dot(texels[i] - spread.mean, axis);
    range = vec2(min(range.x, position), max(range.y, position));
  }
  return Line(spread.mean + range.x * axis, spread.mean + range.y * axis);
}

// From 0 at the line's first end to 1 at its second.
float place_on(Line line, int texel) {
  vec4 along = line.b - line.a;
  return clamp(dot(texels[texel] - line.a, along) / max(dot(along, along), 1e-9), 0.0, 1.0);
}

float nearest_step(Line line, int texel, float last) { return round(place_on(line, texel) * last); }

// The least-squares line through the texels at their steps on another line.
struct Regression {
  Line line;
  float count;
  float mean_place;
  float place_spread;
};

Regression regress(uint mask, Spread spread, vec4 channels, Line start, float last) {
  vec2 sums = vec2(0.0);
  vec4 products = vec4(0.0);
  for (int i = 0; i < 16; ++i) {
    float place = member(mask, i) * nearest_step(start, i, last) / last;
    sums += vec2(place, place * place);
    products += place * (texels[i] * channels - spread.mean);
  }
  float mean_place = sums.x / spread.count;
  float place_spread = sums.y - sums.x * mean_place;
  vec4 slope = place_spread > 1e-4 ? products / place_spread : vec4(0.0);
  return Regression(Line(spread.mean - slope * mean_place, spread.mean + slope * (1.0 - mean_place)), spread.count, mean_place, place_spread);
}

Regression fit_line(uint mask, vec4 channels, float last) {
  Spread spread = spread_of(mask, channels);
  return regress(mask, spread, channels, span_of(mask, spread), last);
}

// For each channel, how much its squared error grows when the line's ends move to these.
vec4 excess(Regression fit, Line moved) {
  vec4 turn = (moved.b - fit.line.b) - (moved.a - fit.line.a);
  vec4 shift = moved.a - fit.line.a + turn * fit.mean_place;
  return fit.count * shift * shift + fit.place_spread * turn * turn;
}

float error_at(Line line, int texel, float place, vec4 channels) {
  vec4 miss = (mix(line.a, line.b, place) - texels[texel]) * channels;
  return dot(miss, miss);
}

// The texels that lie beyond the mean in the direction in which they stray most from the principal axis.
uint split_across_line(vec4 channels) {
  Spread spread = spread_of(whole, channels);
  vec4 axis = principal_axis(spread.scatter);
  vec4 across = principal_axis(spread.scatter - dot(axis, spread.scatter * axis) * outerProduct(axis, axis));
  uint mask = 0u;
  for (int i = 0; i < 16; ++i) mask |= uint(dot(texels[i] - spread.mean, across) > 0.0) << i;
  return mask;
}

// Up to 32 bits of a 128-bit block, from `position` on.
void put(inout uvec4 block, inout uint position, uint value, uint count) {
  uvec4 word = uvec4(0u, 1u, 2u, 3u) - (position >> 5);
  block |= mix(uvec4(0u), uvec4(value << (position & 31u)), equal(word, uvec4(0u))) |
           mix(uvec4(0u), uvec4((value >> 1) >> (31u - (position & 31u))), equal(word, uvec4(1u)));
  position += count;
}

// The encoder's lookup tables. Their places are defined by the program.
layout(binding = 1) uniform usamplerBuffer tables;
uint look_up(int table, uint index) { return texelFetch(tables, table + int(index)).x; }
