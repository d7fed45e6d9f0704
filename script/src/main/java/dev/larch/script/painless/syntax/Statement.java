package dev.larch.script.painless.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The syntax of statements, functions and whole scripts. */
public sealed interface Statement {
    /** Where an error about this statement points. */
    int offset();

    record Block(int offset, List<Statement> statements) implements Statement {}

    record Declaration(
            int offset, String type, String name, @Nullable Expression value) implements Statement {}

    /** Several variables of one type, which unlike a block opens no scope. */
    record Declarations(int offset, List<Declaration> variables) implements Statement {}

    record Evaluation(int offset, Expression expression) implements Statement {}

    record If(
            int offset,
            Expression condition,
            Block whenTrue,
            @Nullable Block whenFalse) implements Statement {}

    /** A {@code for}, {@code while} or {@code do} loop, as its keyword says. */
    record Loop(
            int offset,
            String keyword,
            @Nullable Statement start,
            @Nullable Expression condition,
            @Nullable Expression step,
            Block body)
            implements Statement {}

    record ForEach(int offset, Parameter variable, Expression values, Block body) implements Statement {}

    record Try(int offset, Block body, List<Catch> handlers) implements Statement {}

    record Return(int offset, @Nullable Expression value) implements Statement {}

    record Throw(int offset, Expression exception) implements Statement {}

    record Break(int offset) implements Statement {}

    record Continue(int offset) implements Statement {}

    record Catch(Parameter exception, Block body) {}

    record Parameter(int offset, String type, String name) {}

    record FunctionDefinition(int offset, String returnType, String name, List<Parameter> parameters, Block body) {}

    record Program(List<FunctionDefinition> functions, Block body) {}
}
