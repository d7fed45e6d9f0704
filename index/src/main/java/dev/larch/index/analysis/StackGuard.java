package dev.larch.index.analysis;

import dev.larch.index.cost.WorkBudget;
import java.io.IOException;
import org.apache.lucene.analysis.TokenFilter;
import org.apache.lucene.analysis.TokenStream;

/**
 * Ends a chain that may hold regular expressions. Java matches some of those recursively, and Lucene's writer takes an
 * overflow of the stack for a broken JVM and closes; this makes it the failure of one document.
 */
final class StackGuard extends TokenFilter {
    StackGuard(TokenStream input) {
        super(input);
    }

    @Override
    public void reset() throws IOException {
        try {
            super.reset();
        } catch (StackOverflowError _) {
            throw WorkBudget.current().stackOverflowed();
        }
    }

    @Override
    public boolean incrementToken() throws IOException {
        try {
            return input.incrementToken();
        } catch (StackOverflowError _) {
            throw WorkBudget.current().stackOverflowed();
        }
    }
}
