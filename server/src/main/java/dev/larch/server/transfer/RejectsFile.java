package dev.larch.server.transfer;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.JsonObject;
import dev.larch.server.transfer.input.InputRow;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Writes rejected rows as NDJSON, each with its line and reason. The file is made for the first of them. */
final class RejectsFile implements AutoCloseable {
    private final Path path;
    private @Nullable Writer out;
    private InputRow.@Nullable Rejected first;
    private long count;

    RejectsFile(Path path) {
        this.path = path;
    }

    void add(InputRow.Rejected row) {
        try {
            if (out == null) {
                out = Files.newBufferedWriter(path);
                first = row;
            }
            out.write(JsonObject.of("line", row.line())
                            .with("reason", row.reason())
                            .with("text", row.text()) + "\n");
            count++;
        } catch (IOException failure) {
            throw ErrorCode.IO.error(
                    "cannot write rejected rows to " + path + " (" + failure + "). Another place goes in --rejects.");
        }
    }

    /** What to tell the user; null if no row was rejected. */
    @Nullable
    String summary() {
        if (first == null) {
            return null;
        }
        return String.format(
                Locale.ROOT,
                "Rejected %,d %s, listed in %s. Line %d: %s",
                count,
                count == 1 ? "row" : "rows",
                path,
                first.line(),
                first.reason());
    }

    @Override
    public void close() throws IOException {
        if (out != null) {
            out.close();
        }
    }
}
