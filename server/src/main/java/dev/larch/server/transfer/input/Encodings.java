package dev.larch.server.transfer.input;

import dev.larch.common.error.LarchException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the encoding of a file, and checks all of the file against it before anything is loaded. */
final class Encodings {
    private static final int HEAD_BYTES = 4096;
    private static final char UNDECODABLE = '\uDFFF';

    /** What Western text does not have: three marked letters in a row, a symbol inside a word, a rare letter. */
    private static final Pattern NOT_WESTERN =
            Pattern.compile("[\\p{L}&&[^\\p{ASCII}]]{3}|\\p{L}[¹³¼½¾¿¡£¥¦¨¯±¶¸¬]\\p{L}|[ðýþÐÝÞƒ\\uDFFF]");

    private Encodings() {}

    static Charset detect(InputFile file, @Nullable Charset given, Consumer<String> notices) throws IOException {
        byte[] head;
        try (InputStream bytes = file.openBytes()) {
            head = bytes.readNBytes(HEAD_BYTES);
        }
        Charset known = given == null ? marked(head) : given;
        Charset charset = known == null ? StandardCharsets.UTF_8 : known;
        Line bad = firstLine(file, charset, Encodings::isUndecodable);
        if (bad == null) {
            return charset;
        }
        Charset western = Charset.forName("windows-1252");
        boolean mayBeWestern = known == null
                && firstLine(
                                file,
                                charset,
                                line -> line.codePoints().anyMatch(code -> code > 0x7F && code != UNDECODABLE))
                        == null
                && firstLine(file, western, NOT_WESTERN.asPredicate()) == null;
        if (!mayBeWestern) {
            throw LarchException.illegalArgument("line " + bad.number() + " is not valid " + charset.name()
                    + ". Name the file's encoding with --encoding, such as windows-1250, windows-1251 or Shift_JIS.");
        }
        Line sample = Objects.requireNonNull(
                firstLine(file, western, line -> line.chars().anyMatch(code -> code > 0x7F)));
        String word = Arrays.stream(sample.text().split("[\\s,;\"]"))
                .filter(part -> part.chars().anyMatch(code -> code > 0x7F))
                .findFirst()
                .orElse("");
        notices.accept("The file is not UTF-8, and is read as windows-1252: line " + sample.number() + " has \"" + word
                + "\". If that is wrong, use --encoding.");
        return western;
    }

    private static @Nullable Charset marked(byte[] head) {
        String start = HexFormat.of().formatHex(head, 0, Math.min(4, head.length));
        if (start.equals("504b0304") || start.equals("d0cf11e0")) {
            throw LarchException.illegalArgument(
                    "the file is a spreadsheet or a zip archive. Save or unpack it as CSV first.");
        }
        if (start.equals("fffe0000") || start.equals("0000feff")) {
            return StandardCharsets.UTF_32;
        }
        if (start.startsWith("fffe") || start.startsWith("feff")) {
            return StandardCharsets.UTF_16;
        }
        if (start.startsWith("efbbbf")) {
            return StandardCharsets.UTF_8;
        }
        int[] zeros = new int[2];
        for (int index = 0; index < head.length; index++) {
            zeros[index % 2] += head[index] == 0 ? 1 : 0;
        }
        if (Math.abs(zeros[0] - zeros[1]) > head.length / 8) {
            return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
        }
        return null;
    }

    /** A lone surrogate marks the bad bytes, because no decoder gives one for good bytes. */
    private static boolean isUndecodable(String line) {
        return line.indexOf(UNDECODABLE) >= 0 && line.codePoints().anyMatch(code -> code == UNDECODABLE);
    }

    private static @Nullable Line firstLine(InputFile file, Charset charset, Predicate<String> test)
            throws IOException {
        CharsetDecoder decoder = charset.newDecoder()
                .onMalformedInput(CodingErrorAction.REPLACE)
                .onUnmappableCharacter(CodingErrorAction.REPLACE)
                .replaceWith(String.valueOf(UNDECODABLE));
        try (Reader text = new InputStreamReader(file.openBytes(), decoder)) {
            // A JSON array may be one line of gigabytes, so a long line is tested in pieces.
            StringBuilder piece = new StringBuilder();
            char[] buffer = new char[HEAD_BYTES];
            long number = 1;
            for (int count = text.read(buffer); count >= 0; count = text.read(buffer)) {
                for (int index = 0; index < count; index++) {
                    char character = buffer[index];
                    piece.append(character);
                    if (character == '\n' || (piece.length() >= HEAD_BYTES && !Character.isHighSurrogate(character))) {
                        if (test.test(piece.toString())) {
                            return new Line(number, piece.toString());
                        }
                        number += character == '\n' ? 1 : 0;
                        piece.setLength(0);
                    }
                }
            }
            return test.test(piece.toString()) ? new Line(number, piece.toString()) : null;
        }
    }

    private record Line(long number, String text) {}
}
