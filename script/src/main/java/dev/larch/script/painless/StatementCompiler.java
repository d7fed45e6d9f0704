package dev.larch.script.painless;

import dev.larch.common.error.LarchException;
import dev.larch.common.text.Scalars;
import dev.larch.script.painless.Action.Flow;
import dev.larch.script.painless.library.AllowList;
import dev.larch.script.painless.runtime.Casts;
import dev.larch.script.painless.runtime.CheckedFailure;
import dev.larch.script.painless.runtime.ScriptAbort;
import dev.larch.script.painless.runtime.Subscripts;
import dev.larch.script.painless.syntax.CompileFailure;
import dev.larch.script.painless.syntax.Expression;
import dev.larch.script.painless.syntax.Statement;
import dev.larch.script.painless.syntax.Statement.Block;
import dev.larch.script.painless.syntax.Statement.Break;
import dev.larch.script.painless.syntax.Statement.Catch;
import dev.larch.script.painless.syntax.Statement.Continue;
import dev.larch.script.painless.syntax.Statement.Declaration;
import dev.larch.script.painless.syntax.Statement.Declarations;
import dev.larch.script.painless.syntax.Statement.Evaluation;
import dev.larch.script.painless.syntax.Statement.ForEach;
import dev.larch.script.painless.syntax.Statement.If;
import dev.larch.script.painless.syntax.Statement.Loop;
import dev.larch.script.painless.syntax.Statement.Return;
import dev.larch.script.painless.syntax.Statement.Throw;
import dev.larch.script.painless.syntax.Statement.Try;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;

/** Turns statements into closures, and checks that each can be reached. */
final class StatementCompiler {
    private static final Action NOTHING = _ -> Flow.NEXT;

    private final Scope scope;
    private final ExpressionCompiler expressions;
    private int loopDepth;

    /** Whether the innermost loop that is being compiled has a break, return or throw so far. */
    private boolean escapes;

    private boolean breaks;

    StatementCompiler(Scope scope) {
        this.scope = scope;
        this.expressions = new ExpressionCompiler(scope);
    }

    /** Compiles the body of a script, function or lambda, whose last expression is its result. */
    Compiled body(Block block) {
        return compile(block, true);
    }

    private Compiled compile(Statement statement, boolean last) {
        return switch (statement) {
            case Block block -> scope.nested(() -> sequence(block.statements(), last));
            case Declarations declarations -> sequence(declarations.variables(), false);
            case Declaration declaration -> new Compiled(declaration(declaration), true);
            case Evaluation evaluation -> evaluation(evaluation, last);
            case If branch -> branch(branch, last);
            case Loop loop -> scope.nested(() -> loop(loop));
            case ForEach loop -> scope.nested(() -> forEach(loop));
            case Try attempt -> attempt(attempt, last);
            case Return exit -> exit(exit);
            case Throw thrown -> raise(thrown);
            case Break _ -> jump(statement, Flow.BREAK);
            case Continue _ -> jump(statement, Flow.CONTINUE);
        };
    }

    private Compiled sequence(List<? extends Statement> statements, boolean last) {
        Action[] actions = new Action[statements.size()];
        boolean completes = true;
        for (int index = 0; index < actions.length; index++) {
            if (!completes) {
                throw new CompileFailure(statements.get(index).offset(), "invalid block: unreachable statement");
            }
            Compiled compiled = compile(statements.get(index), last && index == actions.length - 1);
            actions[index] = compiled.action();
            completes = compiled.completes();
        }
        Action all = frame -> {
            for (Action action : actions) {
                Flow flow = action.execute(frame);
                if (flow != Flow.NEXT) {
                    return flow;
                }
            }
            return Flow.NEXT;
        };
        return new Compiled(actions.length == 1 ? actions[0] : all, completes);
    }

    private Action declaration(Declaration declaration) {
        Class<?> type = AllowList.find(declaration.type());
        if (type == null) {
            throw new CompileFailure(
                    declaration.offset(), "invalid declaration: cannot resolve type [" + declaration.type() + "]");
        }
        Expression given = declaration.value();
        Code value = given == null ? new Typed.Constant(Casts.defaultValue(type)) : expressions.as(type, given);
        int slot = scope.declare(declaration.name(), type, declaration.offset()).slot();
        return frame -> {
            frame.slots[slot] = value.evaluate(frame);
            return Flow.NEXT;
        };
    }

    private Compiled evaluation(Evaluation evaluation, boolean last) {
        Expression expression = evaluation.expression();
        Typed value = expressions.compile(expression);
        if (last && scope.returnType != void.class && value.type() != void.class) {
            return returning(value.assignedTo(scope.returnType));
        }
        boolean hasEffect = expression instanceof Expression.Assignment
                || expression instanceof Expression.MethodCall
                || expression instanceof Expression.FunctionCall
                || expression instanceof Expression.NewObject;
        if (!hasEffect) {
            throw new CompileFailure(evaluation.offset(), "not a statement: the result of this expression is not used");
        }
        Code code = value.code();
        return new Compiled(
                frame -> {
                    code.evaluate(frame);
                    return Flow.NEXT;
                },
                true);
    }

    private Compiled exit(Return exit) {
        Expression value = exit.value();
        if (value != null) {
            return returning(expressions.as(scope.returnType, value));
        }
        if (scope.returnType != void.class && scope.returnType != Object.class) {
            throw new CompileFailure(
                    exit.offset(),
                    new ClassCastException("cannot cast from [" + Casts.nameOf(scope.returnType) + "] to [void]"));
        }
        return returning(_ -> null);
    }

    private Compiled returning(Code value) {
        escapes = true;
        return new Compiled(
                frame -> {
                    frame.result = value.evaluate(frame);
                    return Flow.RETURN;
                },
                false);
    }

    private Compiled raise(Throw thrown) {
        Code exception = expressions.as(Exception.class, thrown.exception());
        escapes = true;
        return new Compiled(
                frame -> {
                    Object failure = Objects.requireNonNull(exception.evaluate(frame), "cannot throw null");
                    throw CheckedFailure.carrying((Exception) failure);
                },
                false);
    }

    private Compiled jump(Statement statement, Flow flow) {
        if (loopDepth == 0) {
            throw new CompileFailure(
                    statement.offset(), "invalid " + Scalars.nameOf(flow) + " statement: not inside loop");
        }
        breaks |= flow == Flow.BREAK;
        return new Compiled(_ -> flow, false);
    }

    private Compiled branch(If branch, boolean last) {
        Code condition = expressions.as(boolean.class, branch.condition());
        Compiled first = compile(branch.whenTrue(), last);
        Block otherwise = branch.whenFalse();
        Compiled second = otherwise == null ? new Compiled(NOTHING, true) : compile(otherwise, last);
        Action whenTrue = first.action();
        Action whenFalse = second.action();
        return new Compiled(
                frame -> (Casts.toBoolean(condition.evaluate(frame)) ? whenTrue : whenFalse).execute(frame),
                first.completes() || second.completes());
    }

    private Compiled loop(Loop loop) {
        int offset = loop.offset();
        Action start =
                loop.start() == null ? NOTHING : compile(loop.start(), false).action();
        Code condition =
                loop.condition() == null ? new Typed.Constant(true) : expressions.as(boolean.class, loop.condition());
        Action step = loop.step() == null
                ? NOTHING
                : compile(new Evaluation(offset, loop.step()), false).action();
        boolean endless = condition.equals(new Typed.Constant(true));
        LoopBody body = loopBody(loop.body());
        if (endless && !body.escapes()) {
            throw new CompileFailure(offset, "no paths escape from " + loop.keyword() + " loop");
        }
        boolean testsFirst = !loop.keyword().equals("do");
        Action action = frame -> {
            start.execute(frame);
            boolean goesOn = !testsFirst || Casts.toBoolean(condition.evaluate(frame));
            while (goesOn) {
                frame.countLoopTurn(offset);
                Flow flow = body.action().execute(frame);
                if (flow == Flow.RETURN || flow == Flow.BREAK) {
                    return flow == Flow.RETURN ? flow : Flow.NEXT;
                }
                step.execute(frame);
                goesOn = Casts.toBoolean(condition.evaluate(frame));
            }
            return Flow.NEXT;
        };
        return new Compiled(action, !endless || body.breaks());
    }

    private Compiled forEach(ForEach loop) {
        int offset = loop.offset();
        Typed values = expressions.compile(loop.values());
        if (!values.isDynamic() && !values.type().isArray() && !Iterable.class.isAssignableFrom(values.type())) {
            throw new CompileFailure(offset, "Illegal for each type [" + Casts.nameOf(values.type()) + "].");
        }
        Scope.Local variable = scope.declare(loop.variable());
        Action body = loopBody(loop.body()).action();
        Action action = frame -> {
            Object elements = values.code().evaluate(frame);
            frame.budget.at(values.offset());
            for (Iterator<?> iterator = Subscripts.iterate(elements); iterator.hasNext(); ) {
                frame.countLoopTurn(offset);
                frame.slots[variable.slot()] = Casts.explicit(iterator.next(), variable.type());
                Flow flow = body.execute(frame);
                if (flow == Flow.RETURN || flow == Flow.BREAK) {
                    return flow == Flow.RETURN ? flow : Flow.NEXT;
                }
            }
            return Flow.NEXT;
        };
        return new Compiled(action, true);
    }

    private LoopBody loopBody(Block block) {
        boolean outerEscapes = escapes;
        boolean outerBreaks = breaks;
        escapes = false;
        breaks = false;
        loopDepth++;
        Action action = compile(block, false).action();
        loopDepth--;
        LoopBody body = new LoopBody(action, breaks, breaks || escapes);
        escapes |= outerEscapes;
        breaks = outerBreaks;
        return body;
    }

    private Compiled attempt(Try attempt, boolean last) {
        Compiled body = compile(attempt.body(), last);
        List<Handler> handlers = attempt.handlers().stream()
                .map(handler -> scope.nested(() -> handler(handler, last)))
                .toList();
        Action action = frame -> {
            try {
                return body.action().execute(frame);
            } catch (ScriptAbort | LarchException uncatchable) {
                throw uncatchable;
            } catch (RuntimeException failure) {
                Throwable thrown = CheckedFailure.unwrap(failure);
                for (Handler handler : handlers) {
                    if (handler.variable().type().isInstance(thrown)) {
                        frame.slots[handler.variable().slot()] = thrown;
                        return handler.body().action().execute(frame);
                    }
                }
                throw failure;
            }
        };
        return new Compiled(
                action,
                body.completes()
                        || handlers.stream().anyMatch(handler -> handler.body().completes()));
    }

    private Handler handler(Catch handler, boolean last) {
        Scope.Local variable = scope.declare(handler.exception());
        if (!Exception.class.isAssignableFrom(variable.type())) {
            throw new CompileFailure(
                    handler.exception().offset(),
                    "Not an exception type [" + handler.exception().type() + "].");
        }
        return new Handler(variable, compile(handler.body(), last));
    }

    /** A statement, and whether the one after it can be reached. */
    record Compiled(Action action, boolean completes) {}

    private record LoopBody(Action action, boolean breaks, boolean escapes) {}

    private record Handler(Scope.Local variable, Compiled body) {}
}
