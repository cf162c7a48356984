#include <algorithm>
#include <atomic>
#include <filesystem>
#include <iterator>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <system_error>
#include <vector>

#include "app/commands/encode_task.hpp"
#include "app/commands/folders.hpp"
#include "app/commands/inputs.hpp"
#include "app/commands/live_arguments.hpp"
#include "app/output/messages.hpp"
#include "assets/generated/textures.hpp"
#include "codecs/containers/container.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/format.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::app {
namespace {

namespace fs = std::filesystem;

struct Batch {
  std::vector<Task> tasks;
  const Container* container = nullptr;
  /// Set if the outputs go to a folder.
  fs::path folder;
};

bool is_folder(const fs::path& path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored);
}

fs::path identity_of(const fs::path& path) {
  std::error_code error;
  const fs::path resolved = fs::weakly_canonical(path, error);
  return error ? path : resolved;
}

void refuse_clashes(const std::vector<Task>& tasks) {
  std::set<fs::path> inputs;
  for (const Task& task : tasks) {
    if (!task.embedded) inputs.insert(identity_of(task.input));
  }
  // Names that differ only in letter case are one file on Windows and macOS.
  std::map<std::string, const Task*> outputs;
  for (const Task& task : tasks) {
    if (inputs.contains(identity_of(task.output)))
      fail(ErrorKind::usage, "{}: the output is also an input", to_utf8(task.output));
    if (const auto [other, fresh] = outputs.emplace(to_lower(to_utf8(task.output)), &task); !fresh) {
      fail(ErrorKind::usage, "{} and {} would both be written to {}", to_utf8(other->second->input),
           to_utf8(task.input), to_utf8(task.output));
    }
  }
}

Batch plan_batch(const Arguments& arguments) {
  const fs::path& output = arguments.output;
  const bool many = arguments.inputs.size() > 1 || std::ranges::any_of(arguments.inputs, is_folder);
  const bool names_a_file = !is_folder(output) && container_named(extension_of(output));
  if (many && names_a_file)
    fail(ErrorKind::usage, "{}: several inputs need a folder as their output", to_utf8(output));
  const bool to_folder = many || is_folder(output) || !output.has_filename() ||
                         (arguments.inputs.empty() && !output.has_extension()) ||
                         (!names_a_file && !arguments.container.empty());
  const std::string extension = !to_folder                    ? extension_of(output)
                                : arguments.container.empty() ? "wtx"
                                                              : arguments.container;
  if (!arguments.container.empty() && arguments.container != extension)
    fail(ErrorKind::usage, "{}: --container {} contradicts the extension", to_utf8(output),
         arguments.container);

  Batch batch{{},
              about(to_utf8(output), [&] { return &require_container(extension); }),
              to_folder ? output : fs::path()};
  const auto output_for = [&](fs::path relative) {
    return to_folder ? output / relative.replace_extension(extension) : output;
  };
  for (const fs::path& input : arguments.inputs) {
    if (!is_folder(input)) {
      batch.tasks.push_back({input, output_for(input.filename())});
      continue;
    }
    for (const fs::path& file : pictures_in(input, {arguments.recursive, "--recursive takes those", output}))
      batch.tasks.push_back({file, output_for(file.lexically_relative(input))});
  }
  for (std::size_t i = 0; arguments.inputs.empty() && i < (to_folder ? assets::default_textures.size() : 1);
       ++i) {
    const fs::path name = assets::default_textures[i].name;
    batch.tasks.push_back({name, output_for(name), i});
  }
  refuse_clashes(batch.tasks);
  about(to_utf8(output),
        [&] { check_holds(*batch.container, arguments.specs[0], arguments.mips, {arguments.zstd}); });
  return batch;
}

}  // namespace

ExitStatus encode_command(const Arguments& arguments) {
  const Spec& spec = arguments.specs[0];
  if (arguments.gpu) require_realtime(spec);
  require_asked_alpha(arguments);
  const Batch batch = plan_batch(arguments);
  if (!batch.container->holds(spec)) {
    print_warning(fmt::format("{} gets the decoded blocks; only .wtx keeps the smaller size of {}",
                              batch.container->name, spec.name()));
  }
  Results results;
  std::optional<Offscreen> gpu;
  std::optional<BlockEncoder> gpu_encoder;
  if (arguments.gpu) {
    results.device = gpu.emplace(arguments.device).device.name();
    print_notice(&gpu_encoder.emplace(gpu->device, spec, EncodeRoute::compute));
    if (spec.given("quality") && quality_of(spec) == Quality::best)
      print_warning("the GPU encodes at quality=realtime");
  }
  const Encoder encoder = [&](ImageView image, const EncodeOptions& options) {
    return gpu_encoder ? gpu_encoder->encode(image, options) : encode(image, spec, options);
  };
  if (!batch.folder.empty()) {
    for (const Task& task : batch.tasks) make_folder(task.output.parent_path());
  }

  const int count = static_cast<int>(batch.tasks.size());
  std::vector<Row> rows(count);
  ProgressBar progress(count);
  std::atomic<ExitStatus> status = ExitStatus::done;
  const auto run = [&](int i) {
    try {
      rows[i] = run_task(batch.tasks[i], *batch.container, arguments, encoder,
                         [&](double done) { progress.report(i, done); });
    } catch (const Error& error) {
      if (error.kind() == ErrorKind::cancelled || count == 1) throw;
      print_error(error.what());
      status = ExitStatus::failed;
    }
    progress.report(i, 1);
  };
  with_threads(arguments.threads, [&] {
    if (!gpu) return parallel_for(count, run);
    for (int i = 0; i < count; ++i) run(i);  // OpenGL stays on this thread.
  });
  progress.finish();

  std::copy_if(rows.begin(), rows.end(), std::back_inserter(results.rows),
               [](const Row& row) { return !row.empty(); });
  print_results(results, arguments.style());
  return status;
}

}  // namespace wavetex::app
