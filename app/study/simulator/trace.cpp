#include "app/study/simulator/trace.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <memory>
#include <tuple>
#include <utility>

#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/sampling/planning.hpp"

namespace wavetex::app {
namespace {

static_assert(sizeof(Probe) == 16);

void add_footprint(const Probe& probe, int level, Extent size, bool nearest,
                   std::vector<simulator::TileAccess>& trace) {
  const auto tiles = [nearest](float coordinate, int side) {
    const float inside = coordinate >= 0 && coordinate <= 1 ? coordinate : 0;
    const int first = static_cast<int>(std::floor(inside * static_cast<float>(side) - (nearest ? 0 : 0.5F)));
    return std::array{static_cast<std::uint16_t>(modulo(first, side) / 4),
                      static_cast<std::uint16_t>(modulo(first + (nearest ? 0 : 1), side) / 4)};
  };
  const auto across = tiles(probe.u, size.width);
  const auto down = tiles(probe.v, size.height);
  for (int y = 0; y < (down[0] == down[1] ? 1 : 2); ++y) {
    for (int x = 0; x < (across[0] == across[1] ? 1 : 2); ++x)
      trace.push_back({probe.texture, static_cast<std::uint16_t>(level), across[x], down[y]});
  }
}

}  // namespace

std::vector<Probe> record_samples(gl::Device& device, std::string_view scene, const Subject& subject,
                                  const Camera& camera, Extent frame) {
  constexpr std::size_t most_bytes = std::size_t{128} << 20;
  Samplers samplers;
  for (const auto& source : subject.images) {
    const Extent size = source->image.size();
    SamplerPlan plan = shader_plan(size, full_level_count(size), {});
    plan.resources = plan_sampler(encode(source->image, Spec()), {}).resources;
    plan.glsl += glsl_define("NUMBER", add_constants(plan, static_cast<std::uint32_t>(samplers.size()))) +
                 shader_source("samplers/probe.glsl");
    samplers.push_back(std::make_shared<Sampler>(std::move(plan)));
  }
  const gl::RenderTarget target(frame);
  const std::unique_ptr<Scene> drawn = make_scene(scene, device, subject);
  // Overdraw and several maps make more samples than pixels. The first try counts them.
  for (std::size_t room = frame.area();;) {
    if ((room + 1) * sizeof(Probe) > most_bytes)
      fail(ErrorKind::too_large,
           "the frame takes too many samples to record: the limit is {}; use a smaller size",
           most_bytes / sizeof(Probe) - 1);
    const gl::Buffer list((room + 1) * sizeof(Probe));
    list.write(0, Bytes(4));
    list.bind_storage(0);
    drawn->draw(samplers, camera, target);
    const std::size_t count = load<std::uint32_t>(list.read(0, 4).data());
    if (count > std::exchange(room, count)) continue;
    std::vector<Probe> probes(count);
    std::ranges::copy(list.read(sizeof(Probe), count * sizeof(Probe)),
                      reinterpret_cast<std::uint8_t*>(probes.data()));
    return probes;
  }
}

std::vector<simulator::TileAccess> tile_trace(std::vector<Probe> probes, std::span<const Texture> textures,
                                              Filtering filtering) {
  const auto order = [](const Probe& probe) {
    return std::tuple(spread_bits(probe.x) | spread_bits(probe.y) << 1, probe.texture, probe.lod,
                      std::bit_cast<std::uint32_t>(probe.u), std::bit_cast<std::uint32_t>(probe.v));
  };
  std::sort(probes.begin(), probes.end(),
            [&](const Probe& a, const Probe& b) { return order(a) < order(b); });
  std::vector<simulator::TileAccess> trace;
  for (const Probe& probe : probes) {
    const Texture& texture = textures[probe.texture];
    const int lod = uses_mips(filtering)
                        ? std::min<int>(probe.lod, 256 * (static_cast<int>(texture.levels.size()) - 1))
                        : 0;
    for (int level = lod / 256; level <= (lod + 255) / 256; ++level)
      add_footprint(probe, level, level_extent(texture.size, level), filtering == Filtering::nearest, trace);
  }
  return trace;
}

}  // namespace wavetex::app
