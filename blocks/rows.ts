import * as Blockly from 'blockly/core';
import { enforce } from '../language/limits';
import type { BlockState, RowsState } from './block-state';
import { wrapRendering } from './blockly-internals';
import { messageWithArgs, ROWS_END_INPUT, type RowsDefinition } from './definitions';
import { keepExtraState } from './extra-state';
import { UNFILLED } from './field-state';
import { MUTED_ROW_ICON, ROW_MENU_ICON } from './icons';
import { mutedRowsOf } from './muted-rows';
import { VALUE_FIELD } from './names';
import { withoutEvents } from './undo-step';

/** An undo event also carries the shadows that come, go or move, as Blockly records nothing of those. */
interface RowsChange extends RowsState {
  shadows?: Record<string, BlockState>;
}

const MUTED_OPACITY = '0.4';

/** The block in a socket, unless that is its field. */
export function droppedIn(socket: Blockly.Connection): Blockly.Block | undefined {
  const block = socket.targetBlock();
  return block && !block.isShadow() ? block : undefined;
}

/** The repeated rows of one block: their inputs, which of them are muted, and how both are saved and undone. */
export class Rows {
  private readonly inputs: Blockly.Input[][] = [];
  private muted: number[] = [];
  private dimmed: SVGElement[] = [];

  /** `createHandle` makes the button at the start of a row. */
  constructor(
    readonly block: Blockly.Block,
    readonly definition: RowsDefinition,
    private readonly createHandle: (row: number) => Blockly.Field,
  ) {
    keepExtraState<Partial<RowsChange>>(
      block,
      () => this.save(),
      (state) => this.load(state),
    );
    this.load({});
    if (!block.rendered) return;
    wrapRendering(block as Blockly.BlockSvg, (render) => {
      render();
      this.dimMutedRows();
    });
  }

  get count(): number {
    return this.inputs.length;
  }

  /** 1, 2 and so on. */
  numbers(): number[] {
    return this.inputs.map((_, index) => index + 1);
  }

  isMuted(row: number): boolean {
    return this.muted.includes(row);
  }

  /** Rows count from 1. */
  socketsOf(row: number): Blockly.Connection[] {
    return this.inputs[row - 1].flatMap(({ connection }) => connection ?? []);
  }

  /** The row that a socket is in, or 0. */
  rowOf(socket: Blockly.Connection): number {
    return this.inputs.findIndex((row) => row.some(({ connection }) => connection === socket)) + 1;
  }

  toggleMuted(row: number): void {
    const muted = this.isMuted(row) ? this.muted.filter((each) => each !== row) : [...this.muted, row];
    this.change(this.save(), { ...this.save(), muted }, []);
  }

  /** Keeps these rows, in this order, with their blocks, values and mutes. A block in any other row is left loose. */
  rearrange(order: number[]): void {
    const held = this.numbers().map((row) => this.socketsOf(row).map(droppedIn));
    held.forEach((blocks, index) => {
      if (order[index] !== index + 1) for (const block of blocks) block?.unplug();
    });
    // One event for all the rows, since Blockly would merge several, and lose what lay between.
    const shadows = Object.assign({}, ...order.map((row, index) => this.shadowsOf(row, index + 1)));
    const muted = order.flatMap((row, index) => (this.isMuted(row) ? [index + 1] : []));
    const kept = this.numbers().slice(0, order.length);
    this.change(
      this.withShadows(this.numbers()),
      { ...this.save(), rows: order.length, muted, shadows },
      kept,
    );
    order.forEach((row, index) => {
      this.socketsOf(index + 1).forEach((socket, place) =>
        held[row - 1][place]?.outputConnection!.connect(socket),
      );
    });
  }

  append(): void {
    const { cells, defaults } = this.definition;
    const rows = this.count + 1;
    const shadows: Record<string, BlockState> = {};
    for (const name in cells)
      shadows[name + rows] = { type: cells[name], fields: { [VALUE_FIELD]: defaults[name] ?? UNFILLED } };
    this.change(this.save(), { ...this.save(), rows, shadows }, [rows]);
  }

  private change(before: RowsChange, wanted: RowsChange, rowsWithNewShadows: number[]): void {
    this.load(wanted);
    const after = this.withShadows(rowsWithNewShadows);
    Blockly.Events.fire(
      new Blockly.Events.BlockChange(
        this.block,
        'mutation',
        null,
        JSON.stringify(before),
        JSON.stringify(after),
      ),
    );
  }

  private save(): RowsState {
    const { min, repeated } = this.definition;
    return { rows: this.count, min, repeated, ...(this.muted.length > 0 && { muted: [...this.muted] }) };
  }

  /** A row's shadows, under the input names of `asRow`. */
  private shadowsOf(row: number, asRow: number = row): Record<string, BlockState> {
    const shadows: Record<string, BlockState> = {};
    this.inputs[row - 1].forEach(({ connection }, index) => {
      const shadow = connection?.getShadowState(true);
      if (shadow) shadows[this.inputs[asRow - 1][index].name] = shadow;
    });
    return shadows;
  }

  private withShadows(rows: number[]): RowsChange {
    return { ...this.save(), shadows: Object.assign({}, ...rows.map((row) => this.shadowsOf(row))) };
  }

  private load(state: Partial<RowsChange>): void {
    const { block, definition } = this;
    const { rows = definition.start, min = definition.min, shadows = {} } = state;
    enforce('rows', rows);
    const count = min === definition.min && rows > 0 ? rows : Math.max(definition.min, rows);
    withoutEvents(() => {
      while (this.count < count) this.appendInputs();
      while (this.count > count) for (const { name } of this.inputs.pop()!) block.removeInput(name);
      // A shadow keeps its id as it moves, which must be free first.
      for (const name in shadows) block.getInput(name)!.connection!.setShadowState(null);
      for (const name in shadows) block.getInput(name)!.connection!.setShadowState(shadows[name]);
      const muted = mutedRowsOf(state).filter((row) => row <= count);
      for (const row of [...this.muted, ...muted])
        block.getField(`ROW_MENU${row}`)?.setValue(muted.includes(row) ? MUTED_ROW_ICON : ROW_MENU_ICON);
      this.muted = muted;
    });
  }

  private appendInputs(): void {
    const { block } = this;
    const row = this.count + 1;
    const before = block.inputList.length;
    const args = this.definition.args.map((arg, index) =>
      arg.type.startsWith('input_')
        ? { ...arg, name: arg.name ? arg.name + row : `ROW${row}_${index}` }
        : arg,
    );
    block.jsonInit(messageWithArgs(args));
    const added = block.inputList.slice(before);
    for (const { name } of added) block.moveInputBefore(name, ROWS_END_INPUT);
    // A row may start with a line break.
    const first = added.find(({ connection, fieldRow }) => connection || fieldRow.length)!;
    first.insertFieldAt(0, this.createHandle(row), `ROW_MENU${row}`);
    this.inputs.push(added);
  }

  /** Inline styles need no style sheet in the host's page. */
  private dimMutedRows(): void {
    for (const { style } of this.dimmed) style.opacity = '';
    const held = this.muted
      .flatMap((row) => this.socketsOf(row))
      .flatMap((socket) => socket.targetBlock() ?? []);
    this.dimmed = held.map((block) => (block as Blockly.BlockSvg).getSvgRoot());
    for (const { style } of this.dimmed) style.opacity = MUTED_OPACITY;
  }
}
