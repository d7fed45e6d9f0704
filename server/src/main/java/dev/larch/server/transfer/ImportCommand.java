package dev.larch.server.transfer;

import dev.larch.common.error.ErrorCode;
import dev.larch.server.transfer.input.InputFile;
import dev.larch.server.transfer.input.InputRow;
import dev.larch.server.transfer.input.JsonDocuments;
import dev.larch.server.transfer.input.JsonRows;
import dev.larch.server.transfer.input.RowSource;
import dev.larch.server.transfer.input.TableRows;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code larch import}. */
@Command(
        name = "import",
        description = "Load NDJSON, a JSON array, CSV or TSV, plain or gzipped, into an index.",
        sortOptions = false,
        footer = "Exits with 0 if every row was loaded, 3 if some were rejected, and 1 if the import stopped.")
public final class ImportCommand implements Callable<Integer> {
    private static final int SOME_REJECTED = 3;
    private static final int SERVER_ERROR = 500;

    @Parameters(paramLabel = "FILE", description = "The file; - for standard input.")
    private Path file = Path.of("-");

    @Mixin
    private ServerOptions server = new ServerOptions();

    @Option(
            names = "--id",
            paramLabel = "FIELD",
            description = "Take ids from this field, so that loading again replaces.")
    private @Nullable String idField;

    @Option(names = "--pipeline", paramLabel = "ID", description = "The ingest pipeline.")
    private @Nullable String pipeline;

    @Option(
            names = "--rejects",
            paramLabel = "FILE",
            description = "Where rejected rows go (default: FILE.rejected.ndjson, here).")
    private @Nullable Path rejectsPath;

    @Option(names = "--dry-run", description = "Print the documents instead of loading them.")
    private boolean dryRun;

    @Option(names = "--encoding", paramLabel = "NAME", description = "The encoding, such as windows-1251.")
    private @Nullable Charset encoding;

    @Mixin
    private TableFlags table = new TableFlags();

    @Spec
    private CommandLine.Model.@Nullable CommandSpec spec;

    @Override
    public Integer call() {
        try {
            // A file is read more than once, which a pipe does not allow.
            boolean piped = file.toString().equals("-");
            if (!piped && (Files.isRegularFile(file) || Files.isDirectory(file) || !Files.exists(file))) {
                return load(file, file.getFileName() + ".rejected.ndjson");
            }
            Path copy = Files.createTempFile("larch-import", "");
            try (OutputStream out = Files.newOutputStream(copy);
                    InputStream in = piped ? System.in : Files.newInputStream(file)) {
                in.transferTo(out);
                return load(copy, "rejected.ndjson");
            } finally {
                Files.delete(copy);
            }
        } catch (IOException failure) {
            throw ErrorCode.IO.error("cannot read " + file + ": " + failure);
        }
    }

    private int load(Path path, String defaultRejects) throws IOException {
        CommandLine command = Objects.requireNonNull(spec).commandLine();
        Consumer<String> notices = command.getErr()::println;
        String indexPath = dryRun ? "" : server.indexPath();
        InputFile input = new InputFile(path, encoding, notices);
        RowSource rows = input.holdsJson()
                ? new JsonRows(input, idField)
                : new TableRows(input, table.toOptions(idField), notices);
        try (RejectsFile rejects = new RejectsFile(rejectsPath == null ? Path.of(defaultRejects) : rejectsPath)) {
            if (dryRun) {
                route(
                        rows,
                        rejects,
                        document -> command.getOut()
                                .print(new String(JsonDocuments.toLine(document), StandardCharsets.UTF_8)));
                command.getOut().flush();
            } else {
                send(rows, input, indexPath, rejects, command);
            }
            String summary = rejects.summary();
            if (summary != null) {
                notices.accept(summary);
            }
            return summary == null ? 0 : SOME_REJECTED;
        }
    }

    private void send(RowSource rows, InputFile input, String indexPath, RejectsFile rejects, CommandLine command)
            throws IOException {
        try (ServerClient client = server.connect()) {
            TargetIndex.prepare(client, indexPath, pipeline == null ? rows.fieldMappings() : Map.of());
            ProgressBar progress = new ProgressBar(command.getErr());
            BulkLoader loader = new BulkLoader(
                    client, indexPath, pipeline, rejects, loaded -> progress.show(input.fractionRead(), loaded));
            try (progress) {
                route(rows, rejects, loader::add);
                loader.flush();
            } finally {
                command.getOut().println(loader.summary(String.valueOf(server.index)));
            }
            ServerClient.Answer refresh = client.send("POST", indexPath + "/_refresh", new byte[0]);
            if (refresh.status() >= SERVER_ERROR) {
                command.getErr()
                        .println("The documents may not be searchable yet: the refresh was answered with "
                                + refresh.status() + ".");
            }
        }
    }

    private static void route(RowSource rows, RejectsFile rejects, Consumer<InputRow.Loadable> documents)
            throws IOException {
        rows.forEach(row -> {
            switch (row) {
                case InputRow.Loadable document -> documents.accept(document);
                case InputRow.Rejected rejected -> rejects.add(rejected);
            }
        });
    }
}
