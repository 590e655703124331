import { memo } from 'react';
import { useTheme } from '../stores/theme.ts';
import { paletteOf, shapeAttributes, textAttributes, type Picture } from './picture.ts';

export const Painted = memo(function Painted({ shapes = [], texts = [] }: Partial<Picture>) {
  const palette = paletteOf(useTheme());
  return (
    <>
      {shapes.map((shape, index) => (
        <path key={index} data-link={shape.link} {...shapeAttributes(shape, palette)} />
      ))}
      {texts.map((text, index) => (
        <text
          key={index}
          className={text.isBounds ? 'bounds' : undefined}
          data-link={text.link}
          {...textAttributes(text, palette)}
        >
          {text.text}
        </text>
      ))}
    </>
  );
});
