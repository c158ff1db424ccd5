export { terminal } from '#platform';
export {
  Border,
  type BorderStyle,
  CanvasContent,
  Cursor,
  color,
  Fill,
  Opacity,
  Style,
  TextContent,
} from './components/appearance.ts';
export { Aria, AriaSource, AriaState, AriaValue } from './components/aria.ts';
export { ErrorBoundary, type ErrorBoundaryProps } from './components/error-boundary.ts';
export type { EffectContext, LayoutBox, PaintOptions, PaintPen } from './components/extensions.ts';
export { defineFigure } from './components/figure.ts';
export { Grid, GridCell, type GridTrack } from './components/grid.ts';
export {
  Focus,
  Focusable,
  type Handler,
  type HandlerContext,
  Inert,
  Input,
  Keyboard,
  Modal,
  type NodeKeyInput,
  type NodeMouseInput,
  OnKey,
  OnMouse,
  OnMouseEnter,
  OnMouseLeave,
  OnPaste,
  OnScroll,
  type ScrollInfo,
} from './components/input.ts';
export type { GenericContext } from './components/jsx.ts';
export {
  Anchor,
  type AnchorTarget,
  Bounds,
  Hidden,
  Layer,
  Padding,
  Placement,
  Position,
  Scroll,
  type Side,
  Sizing,
  Stack,
} from './components/layout.ts';
export type { Length, Offset } from './components/length.ts';
export { canvas, grid, hstack, rect, text, view, vstack } from './components/nodes.ts';
export type {
  AriaProps,
  GridProps,
  HStackProps,
  LayoutProps,
  NodeProps,
  RectProps,
  TextProps,
  VStackProps,
} from './components/props.ts';
export { FrameBuffer, Terminal } from './components/screen.ts';
export { darkTheme, lightTheme, Theme } from './components/theme.ts';
export { NodeTransition } from './components/transition.ts';
export {
  type Alignment,
  type AnimateOptions,
  type Child,
  type StackBuilder,
  type View,
  type ViewContext,
  ViewStatus,
} from './components/view.ts';
export { createApp } from './create-app.ts';
export type { App, AppPlugin, CommandOptions, SystemInfo, Task } from './src/app/app.ts';
export { type BenchmarkOptions, type BenchmarkResult, benchmark } from './src/app/benchmark.ts';
export { Commands, Stop } from './src/app/commands.ts';
export { Log, type LogEntry } from './src/app/log.ts';
export type { AppOptions } from './src/app/options.ts';
export type {
  FrameCounts,
  FrameProfile,
  FrameSummary,
  Span,
  SpanKind,
  SpanStats,
  Stall,
} from './src/app/profile-types.ts';
export { Profiler } from './src/app/profiler.ts';
export { Random } from './src/app/random.ts';
export { defineSystem, type Phase, type System, type SystemOptions } from './src/app/system.ts';
export { Time } from './src/app/time.ts';
export { type Timer, type TimerAction, type TimerOptions, Timers } from './src/app/timers.ts';
export { type HeadlessBackend, type HeadlessOptions, headless } from './src/backends/headless.ts';
export type { TerminalOptions } from './src/backends/node/terminal.ts';
export { ansiToRunes } from './src/core/ansi-to-runes.ts';
export type { AriaDetails, AriaLive, AriaNode, AriaRole, AriaStates } from './src/core/aria.ts';
export type {
  Backend,
  BackendHost,
  Capabilities,
  CursorShape,
  Effect,
  Frame,
  LogLevel,
  PlayerIdentity,
  StopReason,
} from './src/core/backend.ts';
export type { Cell } from './src/core/cell-grid.ts';
export { Color, type ColorLike, type ColorName, type ThemeRole } from './src/core/color.ts';
export { type Command, command } from './src/core/command.ts';
export type { Ease } from './src/core/easing.ts';
export type {
  AppEvent,
  DeviceEvent,
  FocusInput,
  KeyInput,
  MouseButton,
  MouseInput,
  PadInput,
  PasteInput,
  ResizeInput,
} from './src/core/events.ts';
export { type Point, type PointLike, Rect, type RectLike, Size, type SizeLike } from './src/core/geometry.ts';
export { graphemes } from './src/core/graphemes.ts';
export { defineIo, type Io, type IoOptions, type IoStream, type Loaded, type LoadedStream } from './src/core/io.ts';
export type { PadControl } from './src/core/pad.ts';
export type { ControlsEffect, MinSizeEffect, PadDirection, ScreenButton } from './src/core/page-effects.ts';
export { type Content, type Runes, rune, runes } from './src/core/runes.ts';
export { textWidth, type Wrap } from './src/core/shaped-text.ts';
export type { Clip, SoundDevice, SoundEffect, SoundRecipe, Voice } from './src/core/sound.ts';
export { Attribute, type StyleProps } from './src/core/style.ts';
export { Surface } from './src/core/surface.ts';
export {
  type AnyComponent,
  type Columns,
  type Component,
  type ComponentValue,
  defineComponent,
  type Schema,
} from './src/ecs/component.ts';
export type { Entity, EntityRef } from './src/ecs/entity.ts';
export { defineEvent, type Events, type EventToken } from './src/ecs/events.ts';
export { bool, type Field, f32, f64, i32, obj, str, u8, u32 } from './src/ecs/fields.ts';
export { Name } from './src/ecs/names.ts';
export type { Key, NodeSpec } from './src/ecs/node-spec.ts';
export { type Matches, type Query, query, type Removed, removed } from './src/ecs/query.ts';
export { type Relation, type RelationOptions, relation } from './src/ecs/relation.ts';
export {
  type DeepReadonly,
  type Injected,
  type Resource,
  resource,
  type Service,
  type State,
  type StateHandle,
  service,
  state,
  type Token,
} from './src/ecs/tokens.ts';
export type { World } from './src/ecs/world.ts';
export { defineEffect, defineLayout, definePaint, layoutChildren } from './systems/extensions.ts';
