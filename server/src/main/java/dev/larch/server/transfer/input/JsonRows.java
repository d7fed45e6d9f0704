package dev.larch.server.transfer.input;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonText;
import dev.larch.common.json.JsonWriter;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/** A file of JSON: one object to a line, the body of a bulk request, an array of objects, or objects one after another. */
public final class JsonRows implements RowSource {
    private static final int SAMPLE_CHARS = 1 << 20;
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(
                    JsonReadFeature.ALLOW_JAVA_COMMENTS,
                    JsonReadFeature.ALLOW_TRAILING_COMMA,
                    JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(JsonText.MAX_DEPTH)
                    .maxStringLength(Integer.MAX_VALUE)
                    .build())
            .build();

    private final InputFile file;
    private final @Nullable String idField;
    private final boolean byLine;

    /** Only a file of lines can be read on after a syntax error, so any other is checked whole first. */
    public JsonRows(InputFile file, @Nullable String idField) throws IOException {
        this.file = file;
        this.idField = idField;
        this.byLine = hasOneObjectPerLine();
        if (!byLine) {
            readValues(_ -> {});
        }
    }

    private boolean hasOneObjectPerLine() throws IOException {
        try (BufferedReader text = file.openText()) {
            CharBuffer sample = CharBuffer.allocate(SAMPLE_CHARS);
            text.read(sample);
            String start = sample.flip().toString().strip();
            return !start.startsWith("[")
                    && start.lines()
                            .filter(line -> !line.isBlank())
                            .limit(2)
                            .anyMatch(line ->
                                    line.startsWith("{") && line.stripTrailing().endsWith("}"));
        }
    }

    @Override
    public void forEach(Consumer<InputRow> consumer) throws IOException {
        if (byLine) {
            readLines(consumer);
        } else {
            readValues(consumer);
        }
    }

    private void readLines(Consumer<InputRow> consumer) throws IOException {
        BulkLines bulk = new BulkLines(idField == null, row -> consumer.accept(checked(row)));
        try (BufferedReader text = file.openText()) {
            long number = 0;
            for (String raw = text.readLine(); raw != null; raw = text.readLine()) {
                number++;
                // Files that were joined have a byte order mark inside, and DOS ended a file with a control character.
                String line = (raw.startsWith("\uFEFF") || raw.startsWith("\u001A") ? raw.substring(1) : raw).strip();
                if (!line.isEmpty()) {
                    bulk.accept(readLine(line, number));
                }
            }
        }
        bulk.finish();
    }

    private InputRow readLine(String line, long number) {
        try (JsonParser parser = FACTORY.createParser(ObjectReadContext.empty(), line)) {
            parser.nextToken();
            InputRow row = readValue(parser, number);
            return parser.nextToken() == null
                    ? row
                    : new InputRow.Rejected(number, "the line has more than one JSON value", line);
        } catch (JacksonException malformed) {
            return new InputRow.Rejected(number, "not JSON: " + malformed.getOriginalMessage(), line);
        }
    }

    private void readValues(Consumer<InputRow> consumer) throws IOException {
        try (BufferedReader text = file.openText();
                JsonParser parser = FACTORY.createParser(ObjectReadContext.empty(), text)) {
            boolean inArray = false;
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token == (inArray ? JsonToken.END_ARRAY : JsonToken.START_ARRAY)) {
                    inArray = !inArray;
                } else {
                    consumer.accept(checked(
                            readValue(parser, parser.currentTokenLocation().getLineNr())));
                }
            }
        } catch (JacksonException malformed) {
            throw LarchException.illegalArgument("the file is not valid JSON: "
                    + JsonText.malformed(malformed).reason());
        }
    }

    private InputRow readValue(JsonParser parser, long line) {
        if (parser.currentToken() == JsonToken.START_OBJECT) {
            return JsonDocuments.read(parser, line, idField);
        }
        JsonWriter text = new JsonWriter();
        if (parser.currentToken() != null) {
            JsonDocuments.copy(parser, text);
        }
        return new InputRow.Rejected(line, "not a JSON object", new String(text.toBytes(), StandardCharsets.UTF_8));
    }

    private InputRow checked(InputRow row) {
        if (idField != null && row instanceof InputRow.Loadable document && document.id() == null) {
            return new InputRow.Rejected(
                    row.line(),
                    "it has no [" + idField + "] to be its id",
                    new String(document.source(), StandardCharsets.UTF_8));
        }
        return row;
    }
}
