#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "codecs/core/fmt.hpp"
#include "tests/support/data.hpp"

// Each group of benchmarks prints rows of one Markdown table.

namespace wavetex::bench {

void print_row(std::string_view figure, std::string_view measured, std::string_view beside = "");

/// The least time of some runs of each, taken in turns so that all meet the same disturbances.
[[nodiscard]] std::vector<double> best_seconds(const std::vector<std::function<void()>>& rivals, int runs);

/// The top left 1024x1024 of ambientCG's Bricks019.
[[nodiscard]] Image bricks();

void wavelet_formats();
void screen();
void block_encoders();
void hdr();
void files();
void exact_gst();
void pack();
void pack_memory();
void gpu();
void gpu_encoders();
void loading();
void cache();
void cost();
void scaling();
void dragging();
void start();
void viewer();
/// Rewrites a picture in docs/, so it runs only when it is named.
void curves();

}  // namespace wavetex::bench
