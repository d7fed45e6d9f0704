package dev.larch.script.mustache;

import com.github.mustachejava.Mustache;
import com.github.mustachejava.MustacheException;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.script.ScriptLimits;
import dev.larch.script.ScriptProgram;
import dev.larch.script.ScriptRun;
import dev.larch.script.ScriptSource;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A compiled Mustache template. Its variables are the parameters, and running it gives its text. */
public final class MustacheProgram implements ScriptProgram {
    private final String name;
    private final Mustache template;
    private final ScriptLimits limits;

    private MustacheProgram(String name, Mustache template, ScriptLimits limits) {
        this.name = name;
        this.template = template;
        this.limits = limits;
    }

    /** The content type says how values are escaped: for JSON (the default), for a URL, or not at all. */
    public static MustacheProgram compile(
            String name, String source, @Nullable String contentType, ScriptLimits limits) {
        TemplateFactory factory = new TemplateFactory(Escaping.of(contentType));
        try {
            return new MustacheProgram(name, factory.compile(new StringReader(source), "query-template"), limits);
        } catch (MustacheException failure) {
            // The place goes before the variable's name, where Elasticsearch has it.
            throw error(
                    name,
                    String.valueOf(failure.getMessage())
                            .replaceFirst("^(Improperly closed variable): (.*) in (\\S+).*", "$1 in $3: $2"));
        } catch (StackOverflowError | IndexOutOfBoundsException _) {
            throw error(name, "the template has an empty tag or is nested too deeply");
        }
    }

    private static LarchException error(String name, String reason) {
        return ErrorCode.SCRIPT
                .error(reason)
                .with("script_stack", List.of())
                .with("script", name)
                .with("lang", ScriptSource.MUSTACHE);
    }

    /** Fills in the template. The map is only read. */
    public String render(Map<String, ?> variables) {
        RenderLimit limit = new RenderLimit(limits.allocationBytes());
        StringWriter text = limit.newWriter();
        try {
            template.execute(text, new ArrayList<Object>(List.of(limit, variables)));
        } catch (MustacheException failure) {
            throw failure.getCause() instanceof LarchException ours
                    ? ours
                    : error(name, String.valueOf(failure.getMessage()));
        } catch (StackOverflowError _) {
            throw error(name, "the template is nested too deeply");
        }
        return text.toString();
    }

    @Override
    public boolean uses(String variable) {
        return false;
    }

    @Override
    public boolean isDeterministic() {
        return true;
    }

    @Override
    public ScriptRun newRun(Map<String, @Nullable Object> params) {
        return new ScriptRun() {
            @Override
            public Map<String, @Nullable Object> params() {
                return params;
            }

            @Override
            public void set(String variable, @Nullable Object value) {
                params.put(variable, value);
            }

            @Override
            public Object run() {
                return render(params);
            }
        };
    }
}
