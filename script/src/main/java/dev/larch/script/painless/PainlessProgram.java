package dev.larch.script.painless;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptLimits;
import dev.larch.script.ScriptProgram;
import dev.larch.script.ScriptRun;
import dev.larch.script.painless.runtime.Casts;
import dev.larch.script.painless.runtime.CheckedFailure;
import dev.larch.script.painless.runtime.ScriptAbort;
import dev.larch.script.painless.runtime.ScriptBudget;
import dev.larch.script.painless.syntax.CompileFailure;
import dev.larch.script.painless.syntax.PainlessParser;
import dev.larch.script.painless.syntax.Statement.FunctionDefinition;
import dev.larch.script.painless.syntax.Statement.Program;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A Painless script compiled for one context. It is a tree of closures rather than bytecode: compiling is cheap
 * and defines no class, so scripts need no limit on how often they are compiled.
 */
public final class PainlessProgram implements ScriptProgram {
    private final String name;
    private final String source;
    private final ScriptContext context;
    private final ScriptLimits limits;
    private final List<Scope.Local> variables = new ArrayList<>();
    private final Action body;
    private final int slotCount;
    private final @Nullable Object defaultResult;
    private final Set<String> usedVariables;
    private final boolean deterministic;

    private PainlessProgram(String name, String source, ScriptContext context, ScriptLimits limits) {
        this.name = name;
        this.source = source;
        this.context = context;
        this.limits = limits;
        Program program = PainlessParser.parse(source);
        Unit unit = new Unit(context, limits);
        compileFunctions(program.functions(), unit);
        Scope scope = new Scope(unit, Typed.resolve(context.returnType(), 0));
        for (ScriptContext.Variable variable : context.variables()) {
            variables.add(scope.declare(variable.name(), Typed.resolve(variable.type(), 0), 0));
        }
        this.body = new StatementCompiler(scope).body(program.body()).action();
        this.slotCount = scope.slotCount();
        this.defaultResult = Casts.defaultValue(scope.returnType);
        this.usedVariables = unit.usedVariables();
        this.deterministic = unit.isDeterministic();
    }

    /** The name is what errors call the script: its id, or its text. */
    public static PainlessProgram compile(String name, String source, ScriptContext context, ScriptLimits limits) {
        try {
            return new PainlessProgram(name, source, context, limits);
        } catch (CompileFailure failure) {
            throw ScriptErrors.at(
                    "compile error", name, source, failure.offset(), Objects.requireNonNull(failure.getCause()));
        } catch (StackOverflowError | IllegalArgumentException _) {
            throw ScriptErrors.at(
                    "compile error", name, source, 0, new IllegalArgumentException("the script is nested too deeply"));
        }
    }

    private static void compileFunctions(List<FunctionDefinition> definitions, Unit unit) {
        List<Routine> functions = new ArrayList<>();
        for (FunctionDefinition definition : definitions) {
            Scope scope = new Scope(unit, Typed.resolve(definition.returnType(), definition.offset()));
            functions.add(new Routine(scope, definition.parameters()));
            unit.define(definition.name(), functions.getLast(), definition.offset());
        }
        for (int index = 0; index < functions.size(); index++) {
            FunctionDefinition definition = definitions.get(index);
            Routine function = functions.get(index);
            if (!function.compile(definition.body()) && function.returnType() != void.class) {
                throw new CompileFailure(
                        definition.offset(),
                        "invalid function definition: not all paths provide a return value for function ["
                                + definition.name() + "] with ["
                                + definition.parameters().size() + "] parameters");
            }
        }
    }

    @Override
    public boolean uses(String variable) {
        return usedVariables.contains(variable);
    }

    @Override
    public boolean isDeterministic() {
        return deterministic;
    }

    @Override
    public ScriptRun newRun(Map<String, @Nullable Object> params) {
        return new Run(params);
    }

    private final class Run implements ScriptRun {
        private final @Nullable Object[] inputs = new Object[variables.size()];
        private final Frame frame = new Frame(new Object[slotCount], new ScriptBudget(limits));

        Run(Map<String, @Nullable Object> params) {
            inputs[0] = params;
            for (int slot = 1; slot < inputs.length; slot++) {
                inputs[slot] = variables.get(slot).type() == Number.class
                        ? Double.valueOf(0)
                        : Casts.defaultValue(variables.get(slot).type());
            }
        }

        @Override
        @SuppressWarnings("unchecked") // Only maps with string keys are set as params.
        public Map<String, @Nullable Object> params() {
            return (Map<String, @Nullable Object>) Objects.requireNonNull(inputs[0]);
        }

        @Override
        public void set(String variable, @Nullable Object value) {
            for (Scope.Local local : variables) {
                if (local.name().equals(variable)) {
                    inputs[local.slot()] = Casts.implicit(value, local.type());
                    return;
                }
            }
            throw new IllegalArgumentException("[" + context.contextName() + "] has no variable [" + variable + "]");
        }

        @Override
        public void meterWith(LongConsumer meter) {
            frame.budget.meterWith(meter);
        }

        @Override
        public @Nullable Object run() {
            System.arraycopy(inputs, 0, frame.slots, 0, inputs.length);
            frame.reset();
            frame.budget.reset();
            Object result;
            try {
                result = body.execute(frame) == Action.Flow.RETURN ? frame.result : defaultResult;
            } catch (RuntimeException | StackOverflowError failure) {
                throw describe(failure);
            }
            try {
                // The caller is about to write these out.
                boolean changesDocument = context == ScriptContext.UPDATE || context == ScriptContext.INGEST;
                frame.budget.weigh(changesDocument ? inputs[1] : result);
            } catch (ScriptAbort tooLarge) {
                throw describe(tooLarge);
            }
            return result;
        }

        private LarchException describe(Throwable failure) {
            if (failure instanceof LarchException error
                    && (error.is(ErrorCode.TASK_CANCELLED) || error.status() == 429)) {
                return error;
            }
            return ScriptErrors.at(
                    "runtime error", name, source, frame.budget.position(), CheckedFailure.unwrap(failure));
        }
    }
}
