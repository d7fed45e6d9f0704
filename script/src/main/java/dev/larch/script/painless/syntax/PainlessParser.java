package dev.larch.script.painless.syntax;

import dev.larch.script.painless.syntax.Statement.Block;
import dev.larch.script.painless.syntax.Statement.Break;
import dev.larch.script.painless.syntax.Statement.Catch;
import dev.larch.script.painless.syntax.Statement.Continue;
import dev.larch.script.painless.syntax.Statement.Declaration;
import dev.larch.script.painless.syntax.Statement.Declarations;
import dev.larch.script.painless.syntax.Statement.Evaluation;
import dev.larch.script.painless.syntax.Statement.ForEach;
import dev.larch.script.painless.syntax.Statement.FunctionDefinition;
import dev.larch.script.painless.syntax.Statement.If;
import dev.larch.script.painless.syntax.Statement.Loop;
import dev.larch.script.painless.syntax.Statement.Parameter;
import dev.larch.script.painless.syntax.Statement.Program;
import dev.larch.script.painless.syntax.Statement.Return;
import dev.larch.script.painless.syntax.Statement.Throw;
import dev.larch.script.painless.syntax.Statement.Try;
import java.util.ArrayList;
import java.util.List;

/** Parses a script: its functions, then its statements. */
public final class PainlessParser {
    private final Lexemes tokens;
    private final ExpressionParser expressions;

    private PainlessParser(String source) {
        this.tokens = new Lexemes(source);
        this.expressions = new ExpressionParser(tokens, this::block);
    }

    /** Throws {@link CompileFailure} at the first token that does not fit. */
    public static Program parse(String source) {
        return new PainlessParser(source).program();
    }

    private Program program() {
        List<FunctionDefinition> functions = new ArrayList<>();
        while (tokens.atDeclaration() && tokens.peek(tokens.typeLength(0) + 1).is("(")) {
            int offset = tokens.peek().offset();
            String type = tokens.type();
            String name = tokens.name();
            tokens.expect("(");
            functions.add(
                    new FunctionDefinition(offset, type, name, tokens.listUntil(")", tokens::parameter), block()));
        }
        List<Statement> statements = new ArrayList<>();
        while (!tokens.atEnd()) {
            if (!tokens.accept(";")) {
                statements.add(statement());
            }
        }
        return new Program(functions, new Block(0, statements));
    }

    private Block block() {
        int offset = tokens.peek().offset();
        tokens.expect("{");
        List<Statement> statements = new ArrayList<>();
        while (!tokens.accept("}")) {
            if (!tokens.accept(";")) {
                statements.add(statement());
            }
        }
        return new Block(offset, statements);
    }

    private Block body() {
        int offset = tokens.peek().offset();
        if (tokens.peek().is("{")) {
            return block();
        }
        return new Block(offset, tokens.accept(";") ? List.of() : List.of(statement()));
    }

    private Statement statement() {
        return tokens.nested(() -> {
            int offset = tokens.peek().offset();
            if (tokens.accept("if")) {
                return new If(offset, condition(), body(), tokens.accept("else") ? body() : null);
            }
            if (tokens.accept("while")) {
                return new Loop(offset, "while", null, condition(), null, body());
            }
            if (tokens.accept("for")) {
                return forLoop(offset);
            }
            if (tokens.accept("try")) {
                return tryCatch(offset);
            }
            Statement statement = simple(offset);
            if (!atStatementEnd()) {
                throw tokens.unexpected("{<EOF>, ';'}");
            }
            tokens.accept(";");
            return statement;
        });
    }

    private boolean atStatementEnd() {
        return tokens.atEnd() || tokens.peek().is(";") || tokens.peek().is("}");
    }

    private Statement simple(int offset) {
        if (tokens.accept("do")) {
            Block body = block();
            tokens.expect("while");
            return new Loop(offset, "do", null, condition(), null, body);
        }
        if (tokens.accept("return")) {
            return new Return(offset, atStatementEnd() ? null : expressions.expression());
        }
        if (tokens.accept("throw")) {
            return new Throw(offset, expressions.expression());
        }
        if (tokens.accept("break")) {
            return new Break(offset);
        }
        return tokens.accept("continue") ? new Continue(offset) : declarationOrExpression();
    }

    private Statement declarationOrExpression() {
        int offset = tokens.peek().offset();
        if (!tokens.atDeclaration()) {
            return new Evaluation(offset, expressions.expression());
        }
        String type = tokens.type();
        List<Declaration> variables = new ArrayList<>();
        do {
            int nameOffset = tokens.peek().offset();
            String name = tokens.name();
            variables.add(
                    new Declaration(nameOffset, type, name, tokens.accept("=") ? expressions.expression() : null));
        } while (tokens.accept(","));
        return new Declarations(offset, variables);
    }

    private Expression condition() {
        tokens.expect("(");
        Expression condition = expressions.expression();
        tokens.expect(")");
        return condition;
    }

    private Statement forLoop(int offset) {
        tokens.expect("(");
        Lexeme afterVariable = tokens.peek(tokens.atDeclaration() ? tokens.typeLength(0) + 1 : 1);
        if (afterVariable.is(":") || afterVariable.is("in")) {
            Parameter variable = tokens.parameter();
            tokens.take();
            Expression values = expressions.expression();
            tokens.expect(")");
            return new ForEach(offset, variable, values, body());
        }
        Statement start = tokens.peek().is(";") ? null : declarationOrExpression();
        tokens.expect(";");
        Expression condition = tokens.peek().is(";") ? null : expressions.expression();
        tokens.expect(";");
        Expression step = tokens.peek().is(")") ? null : expressions.expression();
        tokens.expect(")");
        return new Loop(offset, "for", start, condition, step, body());
    }

    private Statement tryCatch(int offset) {
        Block body = block();
        List<Catch> handlers = new ArrayList<>();
        do {
            tokens.expect("catch");
            tokens.expect("(");
            Parameter exception = new Parameter(tokens.peek().offset(), tokens.type(), tokens.name());
            tokens.expect(")");
            handlers.add(new Catch(exception, block()));
        } while (tokens.peek().is("catch"));
        return new Try(offset, body, handlers);
    }
}
