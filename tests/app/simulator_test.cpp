// The cache simulator, and the trace of a frame that it replays.

#include <vector>

#include "app/study/simulator/trace.hpp"
#include "tests/renderer/gpu.hpp"

namespace wavetex::testing {
namespace {

using namespace app;

// A line takes 100 cycles to start and 4 to arrive, and an access takes 1 to leave.
TEST(CacheModel, GivesTheFiguresWorkedOutByHand) {
  using simulator::Design;
  const std::vector textures{encode(noise({16, 4}, false), Spec("lossless"))};
  const std::vector<simulator::TileAccess> trace{{0, 0, 0, 0}, {0, 0, 0, 0}, {0, 0, 1, 0}};
  // Entering at 0, 1 and 2, they leave at 105, 106 and 109: the second line follows the first on the bus.
  const simulator::Simulation plain = simulate(trace, textures, Design::uncompressed, {});
  EXPECT_EQ(plain.bytes_fetched, 128);
  EXPECT_DOUBLE_EQ(plain.mean_latency, (105 + 105 + 107) / 3.0);
  EXPECT_DOUBLE_EQ(plain.hit_rate, 1 / 3.0);
  EXPECT_EQ(simulate(trace, textures, Design::bc1, {}).bytes_fetched, 64);
  // The four tiles share one leaf of 256 bytes, which arrives at 116; 1 to leave, 4 to unpack, 1 to leave.
  const simulator::Simulation packed = simulate(trace, textures, Design::lossless, {});
  EXPECT_EQ(packed.bytes_fetched, 256);
  EXPECT_DOUBLE_EQ(packed.mean_latency, 122);
  EXPECT_DOUBLE_EQ(packed.leaf_hit_rate, 0.5);
}

TEST(CacheModel, EvictsTheLeastRecentlyUsedLine) {
  const std::vector<simulator::TileAccess> trace{{0, 0, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 0},
                                                 {0, 0, 2, 0}, {0, 0, 0, 0}, {0, 0, 1, 0}};
  EXPECT_EQ(simulate(trace, {}, simulator::Design::uncompressed, {.conventional = {128, 2, 8}}).bytes_fetched,
            4 * 64);
}

TEST(CacheModel, AMissThatMustReserveItsPlaceWaitsForTheOneBefore) {
  const std::vector<simulator::TileAccess> trace{{0, 0, 0, 0}, {0, 0, 1, 0}};
  simulator::Hardware hardware{.conventional = {1024, 2, 8, 1}};
  // The first line is in the cache at 104, and the second follows on the bus.
  EXPECT_DOUBLE_EQ(simulate(trace, {}, simulator::Design::uncompressed, hardware).mean_latency,
                   (105 + 108) / 2.0);
  // Now the second is only asked for at 104.
  hardware.reserves_fills = true;
  EXPECT_DOUBLE_EQ(simulate(trace, {}, simulator::Design::uncompressed, hardware).mean_latency,
                   (105 + 208) / 2.0);
}

TEST(CacheModel, MoreWaysEndAConflict) {
  std::vector<simulator::TileAccess> trace;
  // In Morton order these are lines 0, 4 and 16, which share a set.
  for (int round = 0; round < 5; ++round)
    trace.insert(trace.end(), {{0, 0, 0, 0}, {0, 0, 2, 0}, {0, 0, 4, 0}});
  const auto lines = [&](int ways) {
    return simulate(trace, {}, simulator::Design::uncompressed, {.conventional = {256, ways, 8}})
               .bytes_fetched /
           64;
  };
  EXPECT_EQ(lines(2), 15);
  EXPECT_EQ(lines(4), 3);
}

TEST(CacheModel, AdaptiveReadsAboutItsOwnSizeForAWholeLevel) {
  const std::vector textures{encode(mixed_picture({256, 256}), Spec("adaptive:bpp=2"))};
  std::vector<simulator::TileAccess> trace;
  for (std::uint16_t y = 0; y < 64; ++y) {
    for (std::uint16_t x = 0; x < 64; ++x) trace.push_back({0, 0, x, y});
  }
  const auto fetched =
      simulate(trace, textures, simulator::Design::adaptive, simulator::with_large_caches({})).bytes_fetched;
  EXPECT_NEAR(static_cast<double>(fetched) / static_cast<double>(textures[0].levels[0].size()), 1, 0.1);
}

TEST_F(Gpu, AFlatFrameIsTracedInMortonOrder) {
  const Subject subject = subject_of("", mixed_picture({8, 8}));
  const std::vector textures{encode(subject.images[0]->image, Spec("lossless"))};
  const auto trace =
      tile_trace(record_samples(device, "flat", subject, {}, {8, 8}), textures, Filtering::nearest);
  ASSERT_EQ(trace.size(), 64);
  for (int i = 0; i < 64; ++i) EXPECT_TRUE(trace[i].x == i / 16 % 2 && trace[i].y == i / 32) << i;
}

}  // namespace
}  // namespace wavetex::testing
