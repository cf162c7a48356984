// The vector types that every kernel is written in. One lane holds one block, so a kernel reads like
// scalar maths and gives the same bytes at any width. Only operations that round alike on every
// instruction set are offered: no fused multiply-add and no approximate reciprocal.
//
// Highway compiles a kernel's file once for each instruction set, hence the toggling guard.

#if defined(WAVETEX_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef WAVETEX_LANES_INL
#undef WAVETEX_LANES_INL
#else
#define WAVETEX_LANES_INL
#endif

#include <hwy/highway.h>

#include <array>
#include <cstdint>

#include "codecs/simd/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace wavetex::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using FloatTag = hn::CappedTag<float, max_lanes>;
using IntTag = hn::RebindToSigned<FloatTag>;
using WordTag = hn::RebindToUnsigned<FloatTag>;
inline constexpr int lanes = static_cast<int>(hn::MaxLanes(FloatTag()));

struct Mask {
  hn::Mask<FloatTag> raw;
};

struct Float {
  hn::Vec<FloatTag> raw;
  Float() = default;
  HWY_INLINE Float(hn::Vec<FloatTag> vector) : raw(vector) {}
  HWY_INLINE Float(float value) : raw(hn::Set(FloatTag(), value)) {}
};

struct Int {
  hn::Vec<IntTag> raw;
  Int() = default;
  HWY_INLINE Int(hn::Vec<IntTag> vector) : raw(vector) {}
  HWY_INLINE Int(std::int32_t value) : raw(hn::Set(IntTag(), value)) {}
};

HWY_INLINE Mask operator&(Mask a, Mask b) { return {hn::And(a.raw, b.raw)}; }
HWY_INLINE Mask operator|(Mask a, Mask b) { return {hn::Or(a.raw, b.raw)}; }
HWY_INLINE Mask operator!(Mask a) { return {hn::Not(a.raw)}; }
HWY_INLINE bool any(Mask a) { return !hn::AllFalse(FloatTag(), a.raw); }
HWY_INLINE bool all(Mask a) { return hn::AllTrue(FloatTag(), a.raw); }

HWY_INLINE Float operator+(Float a, Float b) { return a.raw + b.raw; }
HWY_INLINE Float operator-(Float a, Float b) { return a.raw - b.raw; }
HWY_INLINE Float operator-(Float a) { return hn::Neg(a.raw); }
HWY_INLINE Float operator*(Float a, Float b) { return a.raw * b.raw; }
HWY_INLINE Float operator/(Float a, Float b) { return a.raw / b.raw; }
HWY_INLINE void operator+=(Float& a, Float b) { a = a + b; }
HWY_INLINE void operator-=(Float& a, Float b) { a = a - b; }
HWY_INLINE Mask operator<(Float a, Float b) { return {a.raw < b.raw}; }
HWY_INLINE Mask operator>(Float a, Float b) { return {a.raw > b.raw}; }
HWY_INLINE Mask operator<=(Float a, Float b) { return {a.raw <= b.raw}; }
HWY_INLINE Mask operator==(Float a, Float b) { return {a.raw == b.raw}; }
HWY_INLINE Float min(Float a, Float b) { return hn::Min(a.raw, b.raw); }
HWY_INLINE Float max(Float a, Float b) { return hn::Max(a.raw, b.raw); }
HWY_INLINE Float clamp(Float a, Float low, Float high) { return min(max(a, low), high); }
HWY_INLINE Float abs(Float a) { return hn::Abs(a.raw); }
HWY_INLINE Float sqrt(Float a) { return hn::Sqrt(a.raw); }
HWY_INLINE Float squared(Float a) { return a * a; }
HWY_INLINE Float floor(Float a) { return hn::Floor(a.raw); }
/// To the nearest whole number, for magnitudes below 2^22: the sum has no bits left for a fraction.
HWY_INLINE Float round(Float a) { return (a + 12582912.0F) - 12582912.0F; }
HWY_INLINE Float select(Mask mask, Float yes, Float no) { return hn::IfThenElse(mask.raw, yes.raw, no.raw); }

HWY_INLINE Int operator+(Int a, Int b) { return a.raw + b.raw; }
HWY_INLINE Int operator-(Int a, Int b) { return a.raw - b.raw; }
HWY_INLINE Int operator*(Int a, Int b) {
  return hn::BitCast(IntTag(), hn::BitCast(WordTag(), a.raw) * hn::BitCast(WordTag(), b.raw));
}
HWY_INLINE Int operator&(Int a, Int b) { return hn::And(a.raw, b.raw); }
HWY_INLINE Int operator|(Int a, Int b) { return hn::Or(a.raw, b.raw); }
HWY_INLINE Int operator^(Int a, Int b) { return hn::Xor(a.raw, b.raw); }
HWY_INLINE Int operator<<(Int a, int bits) {
  return hn::BitCast(IntTag(), hn::ShiftLeftSame(hn::BitCast(WordTag(), a.raw), bits));
}
/// Shifts zeros in.
HWY_INLINE Int operator>>(Int a, int bits) {
  return hn::BitCast(IntTag(), hn::ShiftRightSame(hn::BitCast(WordTag(), a.raw), bits));
}
HWY_INLINE Int operator<<(Int a, Int bits) {
  return hn::BitCast(IntTag(), hn::BitCast(WordTag(), a.raw) << hn::BitCast(WordTag(), bits.raw));
}
HWY_INLINE Int operator>>(Int a, Int bits) {
  return hn::BitCast(IntTag(), hn::BitCast(WordTag(), a.raw) >> hn::BitCast(WordTag(), bits.raw));
}
/// Shifts copies of the sign in.
HWY_INLINE Int shift_signed(Int a, int bits) { return hn::ShiftRightSame(a.raw, bits); }
HWY_INLINE Mask operator==(Int a, Int b) { return {hn::RebindMask(FloatTag(), a.raw == b.raw)}; }
HWY_INLINE Mask operator<(Int a, Int b) { return {hn::RebindMask(FloatTag(), a.raw < b.raw)}; }
HWY_INLINE Int min(Int a, Int b) { return hn::Min(a.raw, b.raw); }
HWY_INLINE Int max(Int a, Int b) { return hn::Max(a.raw, b.raw); }
HWY_INLINE Int select(Mask mask, Int yes, Int no) {
  return hn::IfThenElse(hn::RebindMask(IntTag(), mask.raw), yes.raw, no.raw);
}

HWY_INLINE Int bits_of(Float a) { return hn::BitCast(IntTag(), a.raw); }
HWY_INLINE Float from_bits(Int a) { return hn::BitCast(FloatTag(), a.raw); }
HWY_INLINE Float to_float(Int a) { return hn::ConvertTo(FloatTag(), a.raw); }
/// To the nearest whole number, for magnitudes below 2^22.
HWY_INLINE Int to_int(Float a) { return bits_of(a + 12582912.0F) - 0x4B400000; }

HWY_INLINE Float load(const float* from) { return hn::LoadU(FloatTag(), from); }
HWY_INLINE Int load(const std::int32_t* from) { return hn::LoadU(IntTag(), from); }
HWY_INLINE void store(Float a, float* to) { hn::StoreU(a.raw, FloatTag(), to); }
HWY_INLINE void store(Int a, std::int32_t* to) { hn::StoreU(a.raw, IntTag(), to); }
HWY_INLINE Float gather(const float* table, Int index) {
  return hn::GatherIndex(FloatTag(), table, index.raw);
}
HWY_INLINE Int gather(const std::int32_t* table, Int index) {
  return hn::GatherIndex(IntTag(), table, index.raw);
}

HWY_INLINE Int gather_unaligned(const std::uint8_t* bytes, Int offset) {
  return hn::GatherOffset(IntTag(), reinterpret_cast<const std::int32_t*>(bytes), offset.raw);
}

/// Writes each lane's words one after the other.
HWY_INLINE void store_blocks(const std::array<Int, 2>& words, std::uint8_t* to) {
  hn::StoreInterleaved2(words[0].raw, words[1].raw, IntTag(), reinterpret_cast<std::int32_t*>(to));
}
HWY_INLINE void store_blocks(const std::array<Int, 4>& words, std::uint8_t* to) {
  hn::StoreInterleaved4(words[0].raw, words[1].raw, words[2].raw, words[3].raw, IntTag(),
                        reinterpret_cast<std::int32_t*>(to));
}

template <class T, std::size_t N>
HWY_INLINE std::array<T, N> select(Mask mask, const std::array<T, N>& yes, const std::array<T, N>& no) {
  std::array<T, N> result;
  for (std::size_t i = 0; i < N; ++i) result[i] = select(mask, yes[i], no[i]);
  return result;
}

}  // namespace wavetex::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
