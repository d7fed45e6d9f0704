package dev.larch.server.transfer;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.node.jobs.feed.ScrollAudit;
import dev.larch.node.jobs.feed.ScrollPages;
import dev.larch.server.transfer.input.InputRow;
import dev.larch.server.transfer.input.JsonDocuments;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.ObjLongConsumer;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** {@code larch export}. */
@Command(
        name = "export",
        description = "Write the documents of an index as NDJSON, which import reads back.",
        sortOptions = false)
public final class ExportCommand implements Callable<Integer> {
    private static final int PAGE_SIZE = 1_000;
    private static final String KEEP_ALIVE = "5m";

    private final Omissions omissions = new Omissions();

    @Parameters(
            arity = "0..1",
            paramLabel = "FILE",
            description = "The file, gzipped if it ends in .gz (default: standard output).")
    private @Nullable Path file;

    @Mixin
    private ServerOptions server = new ServerOptions();

    @Option(
            names = "--query",
            paramLabel = "QUERY",
            description = "Only what matches: a query string, or a query in JSON.")
    private @Nullable String query;

    @Option(names = "--no-ids", description = "Leave out _id and _routing.")
    private boolean noIds;

    @Spec
    private CommandLine.Model.@Nullable CommandSpec spec;

    @Override
    public Integer call() {
        PrintWriter messages = Objects.requireNonNull(spec).commandLine().getErr();
        try (ServerClient client = server.connect()) {
            long count = file == null
                    ? export(client, new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)), (_, _) -> {})
                    : exportTo(file, client, messages);
            omissions.notices().forEach(messages::println);
            messages.printf(Locale.ROOT, "Exported %,d %s.%n", count, count == 1 ? "document" : "documents");
            return 0;
        } catch (IOException failure) {
            throw ErrorCode.IO.error("cannot write " + Objects.toString(file, "the output") + ": " + failure);
        }
    }

    /** The file gets its name only when it is whole, so a failed export leaves an earlier one as it was. */
    private long exportTo(Path target, ServerClient client, PrintWriter messages) throws IOException {
        if (Files.exists(target) && !Files.isRegularFile(target)) {
            throw LarchException.illegalArgument(
                    target + " is not a plain file; without FILE, export writes to standard output");
        }
        Path partial = target.resolveSibling(target.getFileName() + ".partial");
        try {
            long count;
            try (ProgressBar progress = new ProgressBar(messages);
                    OutputStream bytes = new BufferedOutputStream(Files.newOutputStream(partial));
                    OutputStream out = target.toString().endsWith(".gz") ? new GZIPOutputStream(bytes) : bytes) {
                count = export(client, out, progress::show);
            }
            Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
            return count;
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    private long export(ServerClient client, OutputStream out, ObjLongConsumer<Double> progress) throws IOException {
        JsonObject search =
                JsonObject.of("size", PAGE_SIZE).with("sort", List.of("_doc")).with("query", parseQuery());
        String path = server.indexPath() + "/_search?scroll=" + KEEP_ALIVE;
        ScrollAudit audit = new ScrollAudit(false);
        String scrollId = null;
        long count = 0;
        try {
            while (!audit.hasEnded()) {
                byte[] page = client.sendRepeatable("POST", path, JsonText.bytes(search))
                        .requireSuccess();
                JsonObject reply = ScrollPages.parse(page);
                scrollId = reply.fields("reply").string("_scroll_id");
                List<Json> hits = audit.accept(reply);
                hits.forEach(hit -> inspect(hit.asObject("hit")));
                writeHits(page, out);
                count += hits.size();
                progress.accept(count == 0 ? 0 : (double) count / Math.max(count, audit.total()), count);
                path = "/_search/scroll";
                search = JsonObject.of("scroll", KEEP_ALIVE).with("scroll_id", scrollId);
            }
        } finally {
            clearScroll(client, scrollId);
        }
        out.flush();
        return count;
    }

    private static void clearScroll(ServerClient client, @Nullable String scrollId) {
        try {
            if (scrollId != null) {
                client.send("DELETE", "/_search/scroll", JsonText.bytes(JsonObject.of("scroll_id", scrollId)));
            }
        } catch (LarchException _) {
            // The scroll runs out by itself, and the outcome of the export is settled.
        }
    }

    private Json parseQuery() {
        if (query == null) {
            return JsonObject.of("match_all", JsonObject.EMPTY);
        }
        return query.strip().startsWith("{")
                ? JsonText.parse(query)
                : JsonObject.of("query_string", JsonObject.of("query", query));
    }

    private void inspect(JsonObject hit) {
        if (!hit.has("_source")) {
            throw LarchException.illegalArgument("the index does not keep _source, so the document "
                    + ScrollPages.nameOf(hit) + " cannot be exported");
        }
        omissions.note(hit);
    }

    /** Hits are copied from the bytes of the reply, so that numbers keep every digit. */
    private void writeHits(byte[] page, OutputStream out) throws IOException {
        try (JsonParser parser = JsonText.parser(page, 0, page.length)) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token == JsonToken.START_OBJECT
                        && parser.streamReadContext().pathAsPointer().toString().startsWith("/hits/hits/")) {
                    InputRow.Loadable hit = JsonDocuments.read(parser, 0, null);
                    out.write(JsonDocuments.toLine(noIds ? new InputRow.Loadable(0, null, null, hit.source()) : hit));
                }
            }
        }
    }
}
