package dev.memento.cli.commands;

import dev.memento.cli.offline.Descriptions;
import dev.memento.cli.offline.Examination;
import dev.memento.cli.offline.Refusal;
import dev.memento.cli.output.Json;
import dev.memento.cli.output.Progress;
import dev.memento.cli.output.Streams;
import dev.memento.error.MementoException;
import dev.memento.error.PoolCorruptException;
import dev.memento.error.PoolInUseException;
import dev.memento.internal.file.FileView;
import dev.memento.internal.pool.PoolImage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What the commands on a pool share: the file, {@code --json}, and one line for any failure. */
@Command(
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {
      "0:Done, and no damage was found.",
      "1:The file is damaged, or is no pool.",
      "2:Wrong usage.",
      "3:The work could not be done; the message says why.",
      "4:The pool is in use."
    })
abstract class PoolCommand implements Callable<Integer> {
  final Streams streams;

  @Parameters(paramLabel = "POOL", description = "The pool's file. No program may have it open.")
  Path pool = Path.of("");

  @Option(names = "--json", description = "Write the result, or the failure, as JSON.")
  boolean json;

  PoolCommand(Streams streams) {
    this.streams = streams;
  }

  abstract Exit run() throws IOException;

  @Override
  public final Integer call() {
    try {
      return run().code;
    } catch (PoolInUseException e) {
      return fail(Exit.IN_USE, e.getMessage());
    } catch (PoolCorruptException e) {
      return fail(Exit.DAMAGED, e.getMessage());
    } catch (MementoException | Refusal e) {
      return fail(Exit.FAILED, e.getMessage());
    } catch (IOException e) {
      return fail(Exit.FAILED, reason(e));
    } catch (UncheckedIOException e) {
      return fail(Exit.FAILED, "cannot write the output: " + reason(e.getCause()));
    } catch (OutOfMemoryError e) {
      return fail(Exit.FAILED, "out of memory; raise the limit, as in JAVA_TOOL_OPTIONS=-Xmx4g");
    } catch (InternalError e) { // How the JVM reports a mapped page that the disk cannot give.
      return fail(Exit.FAILED, "the file cannot be read, or has just been cut: " + e.getMessage());
    } catch (RuntimeException e) {
      return fail(Exit.FAILED, "a bug in this command: " + e);
    }
  }

  final Examination examine(FileView view) {
    try (Progress progress = streams.progress().get()) {
      return new Examination(new PoolImage(view), progress);
    }
  }

  /** Returns the object that a result in JSON starts as. */
  final Json.Members result() {
    return Json.object().with("file", pool.toString());
  }

  final void print(Json.Members result) {
    Json out = new Json(streams.out());
    out.add(result);
    out.flush();
  }

  final void tell(String message) {
    streams.messages().add("memento: " + pool + ": " + message);
  }

  private int fail(Exit exit, @Nullable String message) {
    tell(String.valueOf(message));
    try {
      if (json) {
        print(result().with("error", Descriptions.of(exit)).with("message", message));
      }
    } catch (UncheckedIOException outputIsGone) {
      // That may be the very failure, and it has been told.
    }
    return exit.code;
  }

  /** The JDK's commonest file exceptions have only the path for a message. */
  private String reason(@Nullable IOException e) {
    if (!(e instanceof FileSystemException failure)) {
      return e == null || e.getMessage() == null ? String.valueOf(e) : e.getMessage();
    }
    String file = pool.toString().equals(failure.getFile()) ? "" : failure.getFile() + ": ";
    if (e instanceof NoSuchFileException) {
      return file + "no such file or folder";
    } else if (e instanceof AccessDeniedException) {
      return file + "permission is denied";
    } else if (e instanceof FileAlreadyExistsException) {
      return file + "it exists already";
    }
    return file + (failure.getReason() != null ? failure.getReason() : failure.toString());
  }
}
