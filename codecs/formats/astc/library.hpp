#pragma once

#include <astcenc.h>

#include <algorithm>
#include <cstdint>
#include <list>
#include <memory>
#include <mutex>
#include <new>
#include <span>
#include <string>
#include <type_traits>

#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/text.hpp"
#include "codecs/formats/astc/astc.hpp"

// The calls into libastcenc that its LDR and HDR profiles share.

namespace wavetex::astc {

inline constexpr int block_bytes = 16;
inline constexpr astcenc_swizzle unswizzled{ASTCENC_SWZ_R, ASTCENC_SWZ_G, ASTCENC_SWZ_B, ASTCENC_SWZ_A};
/// The effort of a context that does not encode.
inline constexpr float decode_only = -1;

inline void require_success(astcenc_error status) {
  if (status == ASTCENC_ERR_OUT_OF_MEM) throw std::bad_alloc();
  if (status != ASTCENC_SUCCESS)
    fail(ErrorKind::unsupported, "libastcenc failed: {}", astcenc_get_error_string(status));
}

/// Version 5.4 added a last argument: a context to share tables with.
template <class Config>
astcenc_error allocate_context(const Config& config, astcenc_context** context) {
  if constexpr (requires { astcenc_context_alloc(&config, 1, context, nullptr); })
    return astcenc_context_alloc(&config, 1, context, nullptr);
  else
    return astcenc_context_alloc(&config, 1, context);
}

/// A context for one thread. They take long to make, so the last few that were used are kept.
class Context {
 public:
  Context(Extent block, ColourSpace colour_space, float effort, float alpha_weight = 1)
      : Context(block, colour_space == ColourSpace::srgb ? ASTCENC_PRF_LDR_SRGB : ASTCENC_PRF_LDR, effort,
                alpha_weight) {}
  Context(Extent block, astcenc_profile profile, float effort, float alpha_weight = 1) {
    {
      const std::scoped_lock lock(pool().mutex);
      auto& idle = pool().idle;
      const auto found = std::find_if(idle.begin(), idle.end(), [&](const Entry& entry) {
        return entry.block == block && entry.profile == profile && entry.effort == effort &&
               entry.alpha_weight == alpha_weight;
      });
      if (found != idle.end()) held_.splice(held_.end(), idle, found);
    }
    if (!held_.empty()) return;
    astcenc_config config{};
    require_success(astcenc_config_init(profile, block.width, block.height, 1, std::max(effort, 0.0F),
                                        effort == decode_only ? ASTCENC_FLG_DECOMPRESS_ONLY : 0, &config));
    config.cw_a_weight *= alpha_weight;
    astcenc_context* context = nullptr;
    require_success(allocate_context(config, &context));
    held_.push_back({block, profile, effort, alpha_weight, {context, astcenc_context_free}});
  }
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;
  ~Context() {
    const std::scoped_lock lock(pool().mutex);
    pool().idle.splice(pool().idle.begin(), held_);
    if (pool().idle.size() > most_idle) pool().idle.pop_back();
  }

  [[nodiscard]] astcenc_context* get() const { return held_.front().context.get(); }

 private:
  static constexpr std::size_t most_idle = 8;

  struct Entry {
    Extent block;
    astcenc_profile profile;
    float effort;
    float alpha_weight;
    std::shared_ptr<astcenc_context> context;
  };
  struct Pool {
    std::mutex mutex;
    std::list<Entry> idle;
  };
  static Pool& pool() {
    static Pool contexts;
    return contexts;
  }

  std::list<Entry> held_;
};

inline BlockLayout layout_of(const Spec& spec) {
  const auto sides = split(block_names[block_index(spec)], 'x');
  return {{static_cast<int>(parse_number(sides[0]).value_or(4)),
           static_cast<int>(parse_number(sides[1]).value_or(4))},
          block_bytes};
}

inline float effort_of(const Spec& spec) {
  const std::string preset = spec.value("preset");
  return preset == "fastest"    ? ASTCENC_PRE_FASTEST
         : preset == "fast"     ? ASTCENC_PRE_FAST
         : preset == "medium"   ? ASTCENC_PRE_MEDIUM
         : preset == "thorough" ? ASTCENC_PRE_THOROUGH
                                : ASTCENC_PRE_EXHAUSTIVE;
}

/// `rows` points at a pointer to the texels.
inline astcenc_image picture_of(void** rows, Extent size, astcenc_type type = ASTCENC_TYPE_U8) {
  return {static_cast<unsigned>(size.width), static_cast<unsigned>(size.height), 1, type, rows};
}

/// Calls `work(picture, first byte, bytes)` for strips of whole blocks, in parallel. The texels are `Rgba` or
/// halves.
template <class Texel, class Work>
void for_strips(const Texel* texels, Extent size, const BlockLayout& layout, const Job& job, Work work) {
  const int strip = layout.block.height * std::max(1, 4096 / size.width);
  job.for_each(ceil_div(size.height, strip), [&](int i) {
    const Extent part{size.width, std::min(strip, size.height - i * strip)};
    void* rows = const_cast<Texel*>(texels + std::ptrdiff_t{i} * strip * size.width);
    astcenc_image picture =
        picture_of(&rows, part, std::is_same_v<Texel, Rgba> ? ASTCENC_TYPE_U8 : ASTCENC_TYPE_F16);
    work(picture, layout.level_bytes({size.width, strip}) * i, layout.level_bytes(part));
  });
}

inline void decompress(ByteSpan blocks, Extent block, astcenc_profile profile, astcenc_image& picture) {
  const Context context(block, profile, decode_only);
  require_success(
      astcenc_decompress_image(context.get(), blocks.data(), blocks.size(), &picture, &unswizzled, 0));
  astcenc_decompress_reset(context.get());
}

inline void compress(const Context& context, astcenc_image& picture, std::span<std::uint8_t> blocks) {
  require_success(
      astcenc_compress_image(context.get(), &picture, &unswizzled, blocks.data(), blocks.size(), 0));
  astcenc_compress_reset(context.get());
}

}  // namespace wavetex::astc
