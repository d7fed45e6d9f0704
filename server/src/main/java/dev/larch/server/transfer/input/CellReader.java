package dev.larch.server.transfer.input;

import dev.larch.common.error.LarchException;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.FormatSchema;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.dataformat.csv.CsvFactory;
import tools.jackson.dataformat.csv.CsvReadFeature;
import tools.jackson.dataformat.csv.CsvSchema;

/** Reads the rows of a delimited file as text, passing over empty ones. */
final class CellReader implements Closeable {
    private static final char DOS_END_OF_FILE = 0x1A;
    private static final CsvFactory FACTORY =
            CsvFactory.builder().enable(CsvReadFeature.TRIM_SPACES).build();

    private final JsonParser parser;
    private final long skippedLines;

    /** Lines before {@code firstLine} are not parsed, so a title may have any quotes in it. */
    CellReader(InputFile file, char delimiter, boolean quotes, long firstLine) throws IOException {
        CsvSchema plain = CsvSchema.emptySchema().withColumnSeparator(delimiter);
        CsvSchema schema = quotes ? plain : plain.withoutQuoteChar();
        BufferedReader text = file.openText();
        for (long line = 1; line < firstLine && text.readLine() != null; ) {
            line++;
        }
        this.skippedLines = firstLine - 1;
        this.parser = FACTORY.createParser(
                new ObjectReadContext.Base() {
                    @Override
                    public FormatSchema getSchema() {
                        return schema;
                    }
                },
                text);
    }

    /** Null at the end of the file. */
    @Nullable
    Cells next() {
        long line = 0;
        try {
            while (parser.nextToken() == JsonToken.START_ARRAY) {
                line = skippedLines + parser.currentLocation().getLineNr();
                List<String> values = new ArrayList<>();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    values.add(clean(parser.getString()));
                }
                int width = values.size();
                while (!values.isEmpty() && values.getLast().isEmpty()) {
                    values.removeLast();
                }
                if (!values.isEmpty()) {
                    return new Cells(line, values, width);
                }
            }
            return null;
        } catch (JacksonException malformed) {
            throw LarchException.illegalArgument(
                    "the row on line " + line + " has a stray or unclosed quote (" + malformed.getOriginalMessage()
                            + "). Mend it, or use --no-quotes if quotes are plain text in this file.");
        }
    }

    private static String clean(String cell) {
        int start = 0;
        int end = cell.length();
        while (start < end && isPadding(cell.charAt(start))) {
            start++;
        }
        while (end > start && isPadding(cell.charAt(end - 1))) {
            end--;
        }
        return cell.substring(start, end).replace("\r\n", "\n");
    }

    private static boolean isPadding(char character) {
        return Character.isWhitespace(character)
                || character == 0
                || character == DOS_END_OF_FILE
                || Character.isSpaceChar(character)
                || character == '\uFEFF'
                || character == '\u200B';
    }

    @Override
    public void close() {
        parser.close();
    }

    /**
     * One row.
     *
     * @param values its cells up to the last that is filled
     * @param width how many cells it has, with the empty ones at its end
     */
    record Cells(long line, List<String> values, int width) {
        long filled() {
            return values.stream().filter(value -> !value.isEmpty()).count();
        }
    }
}
