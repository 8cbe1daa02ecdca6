export {
  type Coefficient,
  type Expression,
  evaluateExpression,
  type PointFunction,
  VARIABLES,
  type Variable,
} from './expressions/expression.ts';
export { FUNCTIONS, type Operation } from './expressions/operations.ts';
