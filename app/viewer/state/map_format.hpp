#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "app/study/packing/allocation.hpp"

// How a side stores each map: in a format that the user chose, or as its share of one target.

namespace wavetex::app {

struct PackSetting {
  Target target;
  Family family = Family::all;

  friend bool operator==(const PackSetting&, const PackSetting&) = default;
};

/// What the allocator gave one map.
struct Allotment {
  Target target;
  std::shared_ptr<const Curve> curve;
  Choice choice;

  /// Set if all maps share a budget and none is pinned. They are then finished together, by `pack_maps`,
  /// which hands what one leaves to the others.
  std::optional<Family> together{};

  /// Whether one preview serves both.
  [[nodiscard]] bool looks_like(const Allotment& other) const {
    return curve == other.curve && choice.stores_like(other.choice);
  }

  /// Whether they give the same texture.
  friend bool operator==(const Allotment& a, const Allotment& b) {
    const bool by_share = a.target.kind == Target::Kind::memory && !a.together;
    return a.looks_like(b) && a.together == b.together && a.target.kind == b.target.kind &&
           (by_share ? a.choice.gpu_bytes == b.choice.gpu_bytes : a.target == b.target);
  }
};

struct MapFormat {
  Spec spec;
  std::optional<Allotment> allotment{};

  friend bool operator==(const MapFormat&, const MapFormat&) = default;
};

/// A target shared among a subject's maps, with all that the shares depend on.
struct PackPlan {
  using Curves = std::vector<std::shared_ptr<const Curve>>;

  /// A map that keeps the user's format.
  struct Pin {
    int image = 0;
    Spec spec;
    /// 0 until it has been measured.
    std::size_t gpu_bytes = 0;
    friend bool operator==(const Pin&, const Pin&) = default;
  };

  PackSetting setting;
  Curves curves;
  std::vector<Pin> pins{};
  Allocation allocation{};

  [[nodiscard]] MapFormat format_of(int image) const {
    const bool together =
        setting.target.kind == Target::Kind::memory && pins.empty() && allocation.meets_target;
    return {allocation.choices[image].spec,
            Allotment{setting.target, curves[image], allocation.choices[image],
                      together ? std::optional(setting.family) : std::nullopt}};
  }
};

}  // namespace wavetex::app
