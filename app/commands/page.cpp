#include "app/page/page.hpp"

#include <string>
#include <vector>

#include "app/commands/inputs.hpp"
#include "app/output/messages.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::app {

ExitStatus page_command(const Arguments& arguments) {
  const std::string output = to_utf8(arguments.output);
  if (const std::string extension = extension_of(arguments.output); extension != "html" && extension != "htm")
    fail(ErrorKind::usage, "{}: a browser opens a page by its extension; end the name in .html", output);
  refuse_overwriting_input(arguments.output, arguments);
  const Subject subject = open_subjects(arguments)[0];
  const SourceImage& source = *subject.images[0];
  if (subject.images.size() > 1 || subject.faces * subject.layers > 1)
    print_warning(
        fmt::format("{}: a page shows one image, here {}", subject.name,
                    subject.images.size() > 1 ? source.name : "the one that --face and --layer choose"));
  std::vector<Spec> specs = arguments.specs;
  for (const Spec& spec : default_page_specs()) {
    if (arguments.specs.empty()) specs.push_back(spec);
  }
  const std::string page = about(
      source.name, [&] { return demo_page(source, specs, {.on_warning = warnings_about(source.name)}); });
  write_file(arguments.output, bytes_of(page));
  fmt::print("{}: {}\n", printable(output), byte_count_text(static_cast<double>(page.size())));
  return ExitStatus::done;
}

}  // namespace wavetex::app
