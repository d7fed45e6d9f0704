package dev.larch.index.analysis;

import java.io.CharArrayReader;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import org.apache.lucene.analysis.CharacterUtils;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.analysis.standard.StandardTokenizer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;
import org.apache.lucene.analysis.tokenattributes.PositionIncrementAttribute;
import org.apache.lucene.analysis.tokenattributes.TypeAttribute;
import org.apache.lucene.util.ArrayUtil;
import org.jspecify.annotations.Nullable;

/**
 * Gives the tokens of Lucene's standard tokenizer in lower case. Unicode's word rules are few within ASCII, so such
 * text is scanned here in one pass. From the first word that has another character, or that nears the length limit,
 * Lucene's tokenizer takes over.
 */
final class LowerCaseWordTokenizer extends Tokenizer {
    private static final int INITIAL_CAPACITY = 256;
    private static final int MAX_KEPT_CAPACITY = 1 << 16;
    /** How far the word rules look past a word: a joining mark and the character after it. */
    private static final int LOOKAHEAD = 2;

    private static final int LETTER = 1;
    private static final int DIGIT = 2;
    private static final int UNDERSCORE = 4;
    private static final int WORD = LETTER | DIGIT | UNDERSCORE;
    private static final int JOIN_SHIFT = 3;
    private static final int JOINS_LETTERS = LETTER << JOIN_SHIFT;
    private static final int JOINS_DIGITS = DIGIT << JOIN_SHIFT;
    private static final int BEYOND_ASCII = 32;
    private static final byte[] KINDS = kinds();

    private final CharTermAttribute term = addAttribute(CharTermAttribute.class);
    private final OffsetAttribute offsets = addAttribute(OffsetAttribute.class);
    private final TypeAttribute type = addAttribute(TypeAttribute.class);
    private final PositionIncrementAttribute increment = addAttribute(PositionIncrementAttribute.class);
    private final int maxTokenLength;

    private char[] text = new char[INITIAL_CAPACITY];
    private int length;
    private int position;
    private @Nullable UnicodeWords unicode;
    private boolean handedOver;

    LowerCaseWordTokenizer(int maxTokenLength) {
        this.maxTokenLength = maxTokenLength;
    }

    private static byte[] kinds() {
        byte[] kinds = new byte[128];
        Arrays.fill(kinds, 'a', 'z' + 1, (byte) LETTER);
        Arrays.fill(kinds, 'A', 'Z' + 1, (byte) LETTER);
        Arrays.fill(kinds, '0', '9' + 1, (byte) DIGIT);
        kinds['_'] = UNDERSCORE;
        kinds[':'] = JOINS_LETTERS;
        kinds[','] = JOINS_DIGITS;
        kinds[';'] = JOINS_DIGITS;
        kinds['.'] = JOINS_LETTERS | JOINS_DIGITS;
        kinds['\''] = JOINS_LETTERS | JOINS_DIGITS;
        return kinds;
    }

    @Override
    public void reset() throws IOException {
        super.reset();
        length = 0;
        position = 0;
        handedOver = false;
        // Zeros after the text end every scan, which spares the loops a test of the position.
        for (int read = 0; read >= 0; read = input.read(text, length, text.length - length - LOOKAHEAD)) {
            length += read;
            if (length + LOOKAHEAD >= text.length) {
                text = ArrayUtil.grow(text, text.length * 2);
            }
        }
        Arrays.fill(text, length, length + LOOKAHEAD, '\0');
    }

    @Override
    public boolean incrementToken() throws IOException {
        clearAttributes();
        while (!handedOver) {
            int start = position;
            while (start < length && (kindAt(start) & (WORD | BEYOND_ASCII)) == 0) {
                start++;
            }
            if (start == length) {
                position = length;
                return false;
            }
            if (scanWord(start)) {
                return true;
            }
        }
        return Objects.requireNonNull(unicode).next();
    }

    /** Moves past the word at {@code start}, and returns whether it made a token. */
    private boolean scanWord(int start) throws IOException {
        int end = start;
        int seen = 0;
        int previous = 0;
        int kind;
        while (true) {
            kind = kindAt(end);
            if ((kind & WORD) != 0) {
                seen |= kind;
                previous = kind;
            } else if (((kind >> JOIN_SHIFT) & previous & kindAt(end + 1) & (LETTER | DIGIT)) == 0) {
                break;
            }
            end++;
        }
        boolean mayGoOn = kind == BEYOND_ASCII || (kind != 0 && kindAt(end + 1) == BEYOND_ASCII);
        if (mayGoOn || end - start + LOOKAHEAD >= maxTokenLength) {
            handOver();
            return false;
        }
        position = end;
        if (seen == UNDERSCORE) {
            return false;
        }
        char[] buffer = term.resizeBuffer(end - start);
        for (int index = start; index < end; index++) {
            char character = text[index];
            buffer[index - start] = character >= 'A' && character <= 'Z' ? (char) (character | ' ') : character;
        }
        term.setLength(end - start);
        offsets.setOffset(correctOffset(start), correctOffset(end));
        type.setType((seen & LETTER) == 0 ? "<NUM>" : "<ALPHANUM>");
        return true;
    }

    private int kindAt(int index) {
        char character = text[index];
        return character < KINDS.length ? KINDS[character] : BEYOND_ASCII;
    }

    private void handOver() throws IOException {
        if (unicode == null) {
            unicode = new UnicodeWords();
        }
        unicode.start();
        handedOver = true;
    }

    @Override
    public void end() throws IOException {
        super.end();
        int end = correctOffset(handedOver ? Objects.requireNonNull(unicode).finish() : length);
        offsets.setOffset(end, end);
    }

    @Override
    public void close() throws IOException {
        super.close();
        if (unicode != null) {
            unicode.tokenizer.close();
        }
        if (text.length > MAX_KEPT_CAPACITY) {
            text = new char[INITIAL_CAPACITY];
        }
    }

    /** Lucene's tokenizer over the text that follows the last token. */
    private final class UnicodeWords {
        private final StandardTokenizer tokenizer = new StandardTokenizer();
        private final CharTermAttribute word = tokenizer.addAttribute(CharTermAttribute.class);
        private final OffsetAttribute wordOffsets = tokenizer.addAttribute(OffsetAttribute.class);
        private final TypeAttribute wordType = tokenizer.addAttribute(TypeAttribute.class);
        private final PositionIncrementAttribute wordIncrement =
                tokenizer.addAttribute(PositionIncrementAttribute.class);

        UnicodeWords() {
            tokenizer.setMaxTokenLength(maxTokenLength);
        }

        void start() throws IOException {
            // Lucene's scanner would wait for the other half of a final high surrogate, even in the next text.
            if (Character.isHighSurrogate(text[length - 1])) {
                text[length - 1] = ' ';
            }
            tokenizer.close();
            tokenizer.setReader(new CharArrayReader(text, position, length - position));
            tokenizer.reset();
        }

        /** Returns the offset at which the text ends. */
        int finish() throws IOException {
            tokenizer.end();
            increment.setPositionIncrement(wordIncrement.getPositionIncrement());
            return position + wordOffsets.endOffset();
        }

        boolean next() throws IOException {
            if (!tokenizer.incrementToken()) {
                return false;
            }
            term.copyBuffer(word.buffer(), 0, word.length());
            CharacterUtils.toLowerCase(term.buffer(), 0, term.length());
            offsets.setOffset(
                    correctOffset(position + wordOffsets.startOffset()),
                    correctOffset(position + wordOffsets.endOffset()));
            type.setType(wordType.type());
            increment.setPositionIncrement(wordIncrement.getPositionIncrement());
            return true;
        }
    }
}
