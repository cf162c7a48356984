#pragma once

#include <filesystem>
#include <string>

#include "app/viewer/workspace.hpp"

namespace wavetex::app {

/// Why the active side cannot give the open file in the chosen format; empty if it can, now or when its
/// job ends.
[[nodiscard]] std::string obstacle_to_saving(const Workspace& workspace);

/// In the background, once the texture is finished. With an obstacle, it only leaves a notice.
void save_active_texture(Workspace& workspace, const std::filesystem::path& path);

/// The same two for all of a material's or a model's maps, which are written as `wavetex pack` writes them.
[[nodiscard]] std::string obstacle_to_saving_all(const Workspace& workspace);
void save_all_maps(Workspace& workspace, const std::filesystem::path& folder);

/// The same two for the chosen image's sampler, which is written as `wavetex export` writes it.
[[nodiscard]] std::string obstacle_to_exporting(const Workspace& workspace);
void export_active_texture(Workspace& workspace, const std::filesystem::path& folder);

void save_demo_chart(Workspace& workspace, const std::filesystem::path& path);

/// Starts the Save that is pending, if its texture is finished.
void resume_saving(Workspace& workspace);

}  // namespace wavetex::app
