package dev.larch.index.analysis;

import dev.larch.index.cost.WorkBudget;
import dev.larch.script.Script;
import dev.larch.script.ScriptApi;
import dev.larch.script.ScriptRun;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.KeywordAttribute;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;
import org.apache.lucene.analysis.tokenattributes.PositionIncrementAttribute;
import org.apache.lucene.analysis.tokenattributes.PositionLengthAttribute;
import org.apache.lucene.analysis.tokenattributes.TypeAttribute;
import org.apache.lucene.util.AttributeSource;

/** What an analysis script sees as {@code token}. */
public final class ScriptToken implements ScriptApi {
    /** A turn of a loop takes about as long as so many steps of a pattern. */
    private static final int STEPS_PER_TURN = 8;

    private final CharTermAttribute term;
    private final PositionIncrementAttribute increment;
    private final PositionLengthAttribute span;
    private final OffsetAttribute offsets;
    private final TypeAttribute type;
    private final KeywordAttribute keyword;
    private final ScriptRun run;
    private int position = -1;

    ScriptToken(AttributeSource stream, Script script) {
        term = stream.addAttribute(CharTermAttribute.class);
        increment = stream.addAttribute(PositionIncrementAttribute.class);
        span = stream.addAttribute(PositionLengthAttribute.class);
        offsets = stream.addAttribute(OffsetAttribute.class);
        type = stream.addAttribute(TypeAttribute.class);
        keyword = stream.addAttribute(KeywordAttribute.class);
        run = script.newRun();
        run.meterWith(turns -> WorkBudget.current().step(turns * STEPS_PER_TURN));
    }

    /** Runs the script on the token that the stream has just moved to. */
    boolean testNext() {
        position += increment.getPositionIncrement();
        run.set("token", this);
        return run.runAsBoolean();
    }

    void reset() {
        position = -1;
    }

    public CharSequence getTerm() {
        return term.toString();
    }

    public int getPosition() {
        return position;
    }

    public int getPositionIncrement() {
        return increment.getPositionIncrement();
    }

    public int getPositionLength() {
        return span.getPositionLength();
    }

    public int getStartOffset() {
        return offsets.startOffset();
    }

    public int getEndOffset() {
        return offsets.endOffset();
    }

    public String getType() {
        return type.type();
    }

    public boolean isKeyword() {
        return keyword.isKeyword();
    }
}
