// Contracts that inputs have from their types.

// @decimal 2
// @pre value in [0, 1e4]
type Price = number;
type Net = Price & { readonly brand: "net" };
// @pre value.length <= 500
type Cart = readonly Item[];

interface Item {
  price: Price;
  count: number; // @pre Number.isInteger(count) && count in [1, 50]
  // @pre discount <= price
  discount?: Price;
}

interface Span {
  // @pre start in [1, 100]
  start: number;
  // @pre end in [1, 200] && end >= start + 1
  end: number;
}

type Reading = {
  /** @rp 1e-6 */
  volts: number;
};

interface Box<T> {
  content: T;
}

interface Order {
  total: Price;
  previous?: Order;
}

interface Sale {
  amount: number;
  // @pre rebate >= 1 && rebate <= amount
  rebate?: number;
}
type Weights = { [K in keyof Item]: number };
interface MoreWeights extends Weights {}
interface Draft extends Omit<Item, "count"> {
  count: number;
}
interface Priced {
  get price(): Price;
}
interface Prices extends Array<Price> {}
interface Defaulted<T = Price> {
  content: T;
}
// @pre value in [1, 2]
type Scale = number;
declare const usual: Price;

//= proved clean
// @ap return <= 0
export function ofAnAlias(price: Price): number {
  return Math.round(price * 100);
}

//= refuted
// @ap return <= 0
export function aWitnessKeepsToTheContract(item: Item): number {
  return Math.floor(item.price * item.count * 100);
}

//= proved clean
// @decimal return 2
export function throughAnArrayAndItsAlias(cart: Cart): number {
  return cart.reduce((cents, { price, count }) => cents + Math.round(price * 100) * count, 0) / 100;
}

//= proved clean
// @decimal return 2
export function ofAPatternWithAnOptionalField({ price, discount }: Readonly<Item>): number {
  return Math.round((price - (discount ?? 0)) * 100) / 100;
}

//= proved clean
// @ap return <= 0
export function ofBrandsTuplesAndRests(net: Net, pair: [Price, number], ...more: Price[]): number {
  return Math.round(net * 100) + Math.round(pair[0] * 100) + (more.length > 0 ? Math.round(more[0] * 100) : 0);
}

//= refuted
// @pre pair[1] in [0, 1]
// @decimal return 2
export function theOtherItemOfATuple(pair: [Price, number]): number {
  return pair[1];
}

//= proved clean
// @rp return <= 2u
export function fieldsThatAreRelated(span: Span): number {
  return 1 / (span.end - span.start);
}

//= refuted
// @rp return <= 1e-7
export function aFieldsErrorCounts(reading: Pick<Reading, "volts">): number {
  return reading.volts;
}

//= refuted
// @ap return <= 0
export const typedFromOutside: (price: Price) => number = (price) => price;

//= unproved warns:unsupported
// @ap return <= 0
export function inATypeArgument(box: Box<Price>): number {
  return box.content;
}

//= proved
// @decimal box.content, return 2
export function inATypeArgumentAndSaidAgain(box: Box<Price>): number {
  return box.content;
}

//= unproved warns:unsupported
// @ap return <= 0
export function inARecord(prices: Record<string, Item>, name: string): number {
  return prices[name].price;
}

//= unproved
// @ap return <= 0
export function inAMap(prices: Map<string, Price>): number {
  return prices.get("tea") ?? 0;
}

//= unproved warns:unsupported
// @ap return <= 0
export function inOneMemberOfAUnion(either: { amount: Price } | { amount: number; raw: true }): number {
  return either.amount;
}

//= proved clean
// @decimal return 2
export function inEveryMemberThatHasIt(entry: { kind: "sale"; amount: Price } | { kind: "note" }): number {
  return entry.kind === "sale" ? entry.amount : 0;
}

//= proved clean
// @decimal return 2
export function atTheTopOfATypeThatRecurs(order: Order): number {
  return order.total;
}

//= unproved warns:unsupported
// @ap return <= 0
export function deeperInATypeThatRecurs(order: Order): number {
  return order.previous?.total ?? 0;
}

//= unproved
// @ap return <= 0
export function aMappedTypeHasOtherNumbers(weights: { [K in keyof Item]: number }): number {
  return Math.round(weights.count * 1) - weights.count;
}

//= unproved
// @rp return <= u
export function anAbsentPriceIsNoNumber(price?: Price): number {
  return Number(price);
}

//= warns:precondition
// @pre count in [1, 50]
export function aCallerMustMeetIt(count: number): number {
  return aWitnessKeepsToTheContract({ price: 1.5, count });
}

//= proved clean
// @ap return <= 0
export function aCallerThatMeetsIt(item: Item): number {
  return ofAnAlias(item.price) + ofAnAlias(0.99);
}

//= proved clean
// @decimal return 2
export function anOptionalFieldMayBeLeftOut(): number {
  return ofAPatternWithAnOptionalField({ price: 1.5, count: 2 });
}

//= proved clean
export class Account {
  // @decimal 2
  // @pre #balance in [-1e6, 1e6]
  #balance = 0;

  // @decimal return 2
  after(fee: Price): number {
    return Math.round((this.#balance - fee) * 100) / 100;
  }
}

//= unproved
// @ap return <= 0
export function anAbsentFieldLimitsNoOther(sale: Sale): number {
  return sale.amount >= 1 ? 0 : 0.1;
}

//= unproved
// @ap return <= 0
export function aPartialSpanMayLackItsStart(span: Partial<Span>): number {
  return (span.end ?? 2) >= 2 ? 0 : 0.1;
}

//= unproved
// @ap return <= 0
export function aFieldThatIsDeclaredAgain(span: Omit<Span, "start"> & { start: number }): number {
  return span.end > span.start ? 0 : 0.1;
}

//= unproved
// @ap return <= 0
export function aMappedParent(weights: MoreWeights): number {
  return weights.count + 1;
}

//= unproved
// @ap return <= 0
export function aPickOfAMappedType(weights: Pick<Weights, "count">): number {
  return weights.count + 1;
}

//= unproved
// @ap return <= 0
export function aFieldThatTheChildDeclares(draft: Draft): number {
  return draft.count + 1;
}

//= unproved
// @ap return <= 0
export function behindAGetter(priced: Priced): number {
  return priced.price;
}

//= unproved
// @ap return <= 0
export function inASubclassOfArray(prices: Prices): number {
  return prices[0];
}

//= unproved
// @ap return <= 0
export function inADefaultTypeArgument(box: Defaulted): number {
  return box.content;
}

//= unproved
// @ap return <= 0
export function byAnIndexedType(price: Pick<Item, "price">["price"]): number {
  return price;
}

//= unproved
// @ap return <= 0
export function byATypeQuery(price: typeof usual): number {
  return price;
}

//= unproved
// @ap return <= 0
export function byADefaultValue(price = usual): number {
  return price;
}

//= unproved
// @ap return <= 0
export const ofOverloads: { (x: Scale): number; (x: number): number } = (x) => (x >= 1 ? 0 : 0.1);

//= unproved
// @ap return <= 0
export const ofAnIntersection: ((x: Scale) => number) & ((x: number) => number) = (x) => (x >= 1 ? 0 : 0.1);

//= unproved
export function ofACallbackWithAClaim(prices: Price[]): number[] {
  return prices.map(
    // @ap return <= 0
    (price) => price,
  );
}

//= proved clean
// @decimal return 2
export function aFieldThatTheChildKeeps(draft: Draft): number {
  return draft.price;
}

//= proved clean
// @ap return <= 0
export function aPlainFieldOfAGenericType(page: { size: number } & Box<Item>): number {
  return page.size + Math.round(page.content.price * 100) * 0;
}

// @rp value <= 1e-3
type Measured = { x: number; y: number };
interface Raised extends Measured { z: number }
interface Timed extends Raised { t: number }
interface Body {
  // @rp 1e-3
  place: { x: number };
}

//= unproved
// @rp return <= 2u
export function ofAnObjectInAGenericType(box: Box<Measured>): number {
  return box.content.x * 3;
}

//= unproved
// @rp return <= 2u
export function ofAnObjectInARecord(points: Record<string, Measured>): number {
  return points.origin.x * 3;
}

//= unproved
// @rp return <= 2u
export function ofAnAliasThatIsExtended(point: Timed): number {
  return point.x * 3;
}

//= unproved
// @rp return <= 2u
export function ofAFieldsOwnType(place: Body["place"]): number {
  return place.x * 3;
}

//= proved
export class Probe {
  constructor(readonly at: Measured, readonly gain: number) {}

  // @rp return <= u
  besideAnObjectWithAnError(): number {
    return this.gain * 3;
  }
}

type Copy<T> = { [Key in keyof T]: T[Key] };
type OnlyNumbers<T> = T extends number ? T : never;

//= unproved
// @rp return <= 2u
export function ofAMappedObject(point: Copy<Measured>): number {
  return point.x * 3;
}

//= unproved
// @ap return <= 0
export function ofAConditionalType(price: OnlyNumbers<Price>): number {
  return price;
}

// @rp 1e-3
type Sensed = number;

class Sensor {
  constructor(private readonly last: Sensed) {}
  get value(): Sensed {
    return this.last;
  }
}
interface LikeSensor extends Sensor {}
const fixedSensor = {
  last: 1 as Sensed,
  get value(): Sensed {
    return this.last;
  },
};

//= unproved
// @ap return <= 0
export function ofAGetterMadeReadonly(sensor: Readonly<Sensor>): number {
  return sensor.value;
}

//= unproved
// @ap return <= 0
export function ofAGetterThatIsPicked(sensor: Pick<Sensor, "value">): number {
  return sensor.value;
}

//= false
// @ap return <= 0
export function ofAGetterInAnInterface(sensor: LikeSensor): number {
  return sensor.value;
}

//= unproved
// @ap return <= 0
export function ofAGetterInALiteral(sensor: typeof fixedSensor): number {
  return sensor.value;
}

//= unproved
// @decimal return 2
export function besideANumberIndex(prices: { 1: Price } | Record<number, number>): number {
  return prices[1];
}

//= unproved
// @decimal return 2
export function besideATemplateIndex(prices: { p: Price } | { [key: `p${string}`]: number }): number {
  return prices.p;
}
