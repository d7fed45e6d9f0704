package dev.larch.script.painless.syntax;

import dev.larch.script.painless.syntax.Expression.ArrayLiteral;
import dev.larch.script.painless.syntax.Expression.Assignment;
import dev.larch.script.painless.syntax.Expression.Binary;
import dev.larch.script.painless.syntax.Expression.Conditional;
import dev.larch.script.painless.syntax.Expression.Elvis;
import dev.larch.script.painless.syntax.Expression.FunctionCall;
import dev.larch.script.painless.syntax.Expression.Lambda;
import dev.larch.script.painless.syntax.Expression.ListLiteral;
import dev.larch.script.painless.syntax.Expression.Literal;
import dev.larch.script.painless.syntax.Expression.MapLiteral;
import dev.larch.script.painless.syntax.Expression.MethodCall;
import dev.larch.script.painless.syntax.Expression.MethodReference;
import dev.larch.script.painless.syntax.Expression.Name;
import dev.larch.script.painless.syntax.Expression.NewArray;
import dev.larch.script.painless.syntax.Expression.NewObject;
import dev.larch.script.painless.syntax.Expression.PropertyAccess;
import dev.larch.script.painless.syntax.Expression.Subscript;
import dev.larch.script.painless.syntax.Expression.TypeCast;
import dev.larch.script.painless.syntax.Expression.TypeTest;
import dev.larch.script.painless.syntax.Expression.Unary;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** Parses expressions by precedence climbing. */
final class ExpressionParser {
    private static final Set<String> PRIMITIVES =
            Set.of("boolean", "byte", "short", "char", "int", "long", "float", "double");
    private static final Set<String> COMPOUND_ASSIGNMENTS =
            Set.of("+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=", ">>>=");

    private final Lexemes tokens;
    private final Supplier<Statement.Block> blockParser;

    ExpressionParser(Lexemes tokens, Supplier<Statement.Block> blockParser) {
        this.tokens = tokens;
        this.blockParser = blockParser;
    }

    Expression expression() {
        return tokens.nested(this::assignment);
    }

    private Expression assignment() {
        int offset = tokens.peek().offset();
        Expression left = binary(1);
        if (tokens.accept("?")) {
            Expression whenTrue = expression();
            tokens.expect(":");
            return new Conditional(offset, left, whenTrue, expression());
        }
        if (tokens.accept("=")) {
            return new Assignment(offset, left, null, expression(), false);
        }
        Lexeme next = tokens.peek();
        if (next.kind() == Lexeme.Kind.SYMBOL && COMPOUND_ASSIGNMENTS.contains(next.text())) {
            String operator = tokens.take().text().replace("=", "");
            return new Assignment(offset, left, operator, expression(), false);
        }
        return left;
    }

    private Expression binary(int lowest) {
        int offset = tokens.peek().offset();
        Expression left = unary();
        for (int level = precedence(tokens.peek()); level >= lowest; level = precedence(tokens.peek())) {
            String operator = tokens.take().text();
            left = switch (operator) {
                case "instanceof" -> new TypeTest(offset, tokens.type(), left);
                case "?:" -> new Elvis(offset, left, tokens.nested(() -> binary(1)));
                default -> new Binary(offset, operator, left, binary(level + 1));
            };
        }
        return left;
    }

    private static int precedence(Lexeme token) {
        if (!token.is(token.text())) {
            return 0;
        }
        return switch (token.text()) {
            case "?:" -> 1;
            case "||" -> 2;
            case "&&" -> 3;
            case "|" -> 4;
            case "^" -> 5;
            case "&" -> 6;
            case "==", "!=", "===", "!==" -> 7;
            case "instanceof" -> 8;
            case "<", "<=", ">", ">=" -> 9;
            case "<<", ">>", ">>>" -> 10;
            case "=~", "==~" -> 11;
            case "+", "-" -> 12;
            case "*", "/", "%" -> 13;
            default -> 0;
        };
    }

    private Expression unary() {
        Lexeme first = tokens.peek();
        int offset = first.offset();
        if (tokens.accept("++") || tokens.accept("--")) {
            return increment(offset, postfix(primary()), first, false);
        }
        if (tokens.accept("-") || tokens.accept("+") || tokens.accept("!") || tokens.accept("~")) {
            if (first.is("-") && tokens.peek().kind() == Lexeme.Kind.NUMBER) {
                return new Literal(offset, Literals.number(tokens.take(), "-"));
            }
            return new Unary(offset, first.text(), tokens.nested(this::unary));
        }
        if (atCast()) {
            tokens.take();
            String type = tokens.type();
            tokens.expect(")");
            return new TypeCast(offset, type, tokens.nested(this::unary));
        }
        Expression value = postfix(primary());
        Lexeme next = tokens.peek();
        return tokens.accept("++") || tokens.accept("--") ? increment(offset, value, next, true) : value;
    }

    private static Expression increment(int offset, Expression target, Lexeme operator, boolean yieldsOld) {
        return new Assignment(offset, target, operator.text().substring(1), new Literal(offset, 1), yieldsOld);
    }

    private boolean atCast() {
        int length = tokens.peek().is("(") ? tokens.typeLength(1) : 0;
        if (length == 0 || !tokens.peek(length + 1).is(")")) {
            return false;
        }
        String name = tokens.peek(1).text();
        if (PRIMITIVES.contains(name) || name.equals("def")) {
            return true;
        }
        Lexeme next = tokens.peek(length + 2);
        return switch (next.kind()) {
            case NAME, NUMBER, STRING -> true;
            case KEYWORD -> next.is("new") || next.is("null") || next.is("true") || next.is("false");
            case SYMBOL ->
                next.is("(") || next.is("!") || next.is("~") || (next.is("[") && Character.isUpperCase(name.charAt(0)));
            case REGEX, END -> false;
        };
    }

    private Expression postfix(Expression start) {
        Expression value = start;
        while (true) {
            Lexeme next = tokens.peek();
            if (tokens.accept("[")) {
                value = new Subscript(next.offset(), value, expression());
                tokens.expect("]");
            } else if (tokens.accept(".") || tokens.accept("?.")) {
                String name = tokens.name();
                value = tokens.accept("(")
                        ? new MethodCall(next.offset(), value, name, arguments(), next.is("?."))
                        : new PropertyAccess(next.offset(), value, name, next.is("?."));
            } else {
                return value;
            }
        }
    }

    private Expression primary() {
        Lexeme first = tokens.peek();
        int offset = first.offset();
        return switch (first.kind()) {
            case NUMBER -> new Literal(offset, Literals.number(tokens.take(), ""));
            case STRING -> new Literal(offset, tokens.take().text());
            case REGEX -> new Literal(offset, Literals.regex(tokens.take()));
            case NAME -> {
                String name = tokens.name();
                yield tokens.accept("(") ? new FunctionCall(offset, name, arguments()) : new Name(offset, name);
            }
            case KEYWORD, SYMBOL, END -> compound(first);
        };
    }

    private Expression compound(Lexeme first) {
        int offset = first.offset();
        if (tokens.accept("true") || tokens.accept("false")) {
            return new Literal(offset, first.is("true"));
        }
        if (tokens.accept("null")) {
            return new Literal(offset, null);
        }
        if (tokens.accept("new")) {
            return creation(offset);
        }
        if (tokens.accept("[")) {
            return collection(offset);
        }
        if (!tokens.accept("(")) {
            throw tokens.unexpected("an expression");
        }
        Expression inner = expression();
        tokens.expect(")");
        return inner;
    }

    private Expression creation(int offset) {
        String type = tokens.type();
        if (type.endsWith("[]")) {
            tokens.expect("{");
            String elementType = type.substring(0, type.length() - 2);
            return new ArrayLiteral(offset, elementType, tokens.listUntil("}", this::expression));
        }
        if (!tokens.peek().is("[")) {
            tokens.expect("(");
            return new NewObject(offset, type, arguments());
        }
        List<Expression> lengths = new ArrayList<>();
        while (tokens.accept("[")) {
            lengths.add(expression());
            tokens.expect("]");
        }
        return new NewArray(offset, type, lengths);
    }

    private Expression collection(int offset) {
        List<Expression> keys = new ArrayList<>();
        List<Expression> values = new ArrayList<>();
        boolean isMap = tokens.accept(":");
        if (!isMap && !tokens.peek().is("]")) {
            do {
                keys.add(expression());
                isMap |= keys.size() == 1 && tokens.peek().is(":");
                if (isMap) {
                    tokens.expect(":");
                    values.add(expression());
                }
            } while (tokens.accept(","));
        }
        tokens.expect("]");
        return isMap ? new MapLiteral(offset, keys, values) : new ListLiteral(offset, keys);
    }

    private List<Expression> arguments() {
        return tokens.listUntil(")", this::argument);
    }

    private Expression argument() {
        int offset = tokens.peek().offset();
        int ownerLength = tokens.peek().is("this") ? 1 : tokens.typeLength(0);
        if (ownerLength > 0 && tokens.peek(ownerLength).is("::")) {
            String owner = tokens.accept("this") ? "this" : tokens.type();
            tokens.expect("::");
            return new MethodReference(offset, owner, tokens.accept("new") ? "new" : tokens.name());
        }
        if (!atLambda()) {
            return expression();
        }
        List<Statement.Parameter> parameters =
                tokens.accept("(") ? tokens.listUntil(")", tokens::parameter) : List.of(tokens.parameter());
        tokens.expect("->");
        if (tokens.peek().is("{")) {
            return new Lambda(offset, parameters, blockParser.get());
        }
        Statement body = new Statement.Evaluation(tokens.peek().offset(), expression());
        return new Lambda(offset, parameters, new Statement.Block(offset, List.of(body)));
    }

    private boolean atLambda() {
        if (!tokens.peek().is("(")) {
            int length = tokens.atDeclaration() ? tokens.typeLength(0) + 1 : 1;
            return tokens.peek().isName() && tokens.peek(length).is("->");
        }
        int ahead = 1;
        while (tokens.peek(ahead).isName() || tokens.peek(ahead).is(",")) {
            ahead += Math.max(1, tokens.typeLength(ahead));
        }
        return tokens.peek(ahead).is(")") && tokens.peek(ahead + 1).is("->");
    }
}
