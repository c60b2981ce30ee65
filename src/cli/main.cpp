#include <csignal>
#include <exception>
#include <new>

#include "cli/arguments.hpp"
#include "cli/commands/commands.hpp"
#include "cli/file_checks.hpp"
#include "cli/output.hpp"
#include "cli/progress.hpp"

namespace {

constexpr int exit_failure = 1;
constexpr int exit_bad_input = 2;

void run_command_line(int argc, char** argv) {
  using namespace fdw;
  const std::vector<cli::Command> commands = cli::all_commands();
  std::string reply;
  if (const auto invocation = cli::parse(commands, argc, argv, reply)) {
    const cli::Arguments arguments(*invocation);
    cli::check_files(arguments);
    const cli::ProgressClock clock(invocation->command->name);
    invocation->command->run(arguments);
  } else {
    io::OutputFile out("-");
    out << reply;
    out.commit();
  }
}

}  // namespace

int main(int argc, char** argv) {
  // A closed pipe ends the run quietly, whatever the parent ignores; a file size limit is an error.
  std::signal(SIGPIPE, SIG_DFL);
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    run_command_line(argc, argv);
    return 0;
  } catch (const fdw::Error& error) {
    fdw::cli::report("error", error.what());
    return error.code() == fdw::ErrorCode::io_failure ? exit_failure : exit_bad_input;
  } catch (const std::bad_alloc&) {
    fdw::cli::report("error", "out of memory; ask for fewer nodes or digits");
  } catch (const std::exception& error) {
    fdw::cli::report("error", error.what());
  }
  return exit_failure;
}
