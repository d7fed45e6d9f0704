package dev.larch.index.analysis;

import dev.larch.index.cost.WorkBudget;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import org.apache.lucene.analysis.CharFilter;
import org.jspecify.annotations.Nullable;

/** Readers that change no text, and charge what passes through them to the thread's {@link WorkBudget}. */
final class TextMeters {
    /** The text as a check sees it, and again in the growing buffer of the part that follows. */
    private static final int BYTES_PER_WHOLE_CHARACTER = 4;

    private TextMeters() {}

    /** Starts the analysis of a text. Where it has a budget of its own, that grows with its length. */
    static Reader begin(Reader input) {
        WorkBudget budget = WorkBudget.beginText();
        return budget.isForOneText() ? new Counting(input, budget::allowFor) : input;
    }

    /** Counts each character as a step, and as heap that the parts after it may keep until the text ends. */
    static Reader kept(Reader input, int bytesPerCharacter) {
        WorkBudget budget = WorkBudget.current();
        if (!budget.isLimited()) {
            return input;
        }
        return new Counting(input, new IntConsumer() {
            private long total;

            @Override
            public void accept(int count) {
                total += count;
                budget.step(count);
                budget.requireRoom(total * bytesPerCharacter);
            }
        });
    }

    /** Shows the whole text to a check before the next part gets any of it. */
    static Reader whole(Reader input, BiConsumer<CharSequence, WorkBudget> check) {
        WorkBudget budget = WorkBudget.current();
        if (!budget.isLimited()) {
            return input;
        }
        return new Passing(kept(input, BYTES_PER_WHOLE_CHARACTER)) {
            private @Nullable Reader checked;

            @Override
            public int read(char[] buffer, int offset, int length) throws IOException {
                if (checked == null) {
                    String text = input.readAllAsString();
                    check.accept(text, budget);
                    checked = new StringReader(text);
                }
                return checked.read(buffer, offset, length);
            }
        };
    }

    /** A tokenizer corrects its offsets only through an unbroken chain of {@link CharFilter}s. */
    private abstract static class Passing extends CharFilter {
        Passing(Reader input) {
            super(input);
        }

        @Override
        protected final int correct(int offset) {
            return offset;
        }
    }

    private static final class Counting extends Passing {
        private final IntConsumer counter;

        Counting(Reader input, IntConsumer counter) {
            super(input);
            this.counter = counter;
        }

        @Override
        public int read() throws IOException {
            int character = input.read();
            counter.accept(character < 0 ? 0 : 1);
            return character;
        }

        @Override
        public int read(char[] buffer, int offset, int length) throws IOException {
            int count = input.read(buffer, offset, length);
            counter.accept(Math.max(0, count));
            return count;
        }
    }
}
